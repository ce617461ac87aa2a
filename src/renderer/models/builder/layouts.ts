import type { EstimatorName } from '@shared/analysis';
import type { Component } from 'vue';
import InferenceSection from './InferenceSection.vue';
import SampleSection from './SampleSection.vue';
import { SLOTS, type Slot } from './slots';

/** What the builder asks for. A section is a component that takes the `model`. */
export const LAYOUTS: Record<EstimatorName, { slots: Slot[]; sections: Component[] }> = {
  ols: { slots: SLOTS, sections: [SampleSection, InferenceSection] },
};
