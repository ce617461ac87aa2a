import type { EstimatorName } from '@shared/analysis';
import type { Component } from 'vue';
import InferenceSection from './InferenceSection.vue';
import IvInferenceSection from './internal-iv/IvInferenceSection.vue';
import RestrictionsSection from './internal-iv/RestrictionsSection.vue';
import TreatmentSection from './internal-iv/TreatmentSection.vue';
import SampleSection from './SampleSection.vue';
import { SLOTS, type Slot } from './slots';

const slotsAmong = (...ids: Slot['id'][]): Slot[] => SLOTS.filter(({ id }) => ids.includes(id));

/** What the builder asks for. A section is a component that takes the `model`. */
export const LAYOUTS: Record<EstimatorName, { slots: Slot[]; sections: Component[] }> = {
  ols: { slots: SLOTS, sections: [SampleSection, InferenceSection] },
  'internal-iv': {
    slots: slotsAmong('outcome', 'regressors', 'effects', 'cluster'),
    sections: [TreatmentSection, RestrictionsSection, SampleSection, IvInferenceSection],
  },
};
