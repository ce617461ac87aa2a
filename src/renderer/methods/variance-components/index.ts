import { varianceComponents } from '@compute/methods/variance-components/index';
import type { ComponentOptions } from '@compute/methods/variance-components/options';
import type { ComponentsExtra } from '@compute/methods/variance-components/result';
import { fillSlot } from '../framework/steps';
import type { MethodView, NextStep } from '../framework/view';
import ComponentDetails from './ComponentDetails.vue';
import ComponentEstimates from './ComponentEstimates.vue';
import CorrectionSection from './CorrectionSection.vue';
import EffectRoles from './EffectRoles.vue';
import { arrangeSlots, effectNamesIn } from './slots';

const EFFECTS: NextStep = {
  status: 'Needs two effects',
  title: 'Choose the two fixed effects',
  text: 'First the one that moves, such as workers or pupils. Then the one that they move between, such as firms or teachers.',
  action: fillSlot('Choose the effects', 'effects'),
};

export const varianceComponentsView: MethodView<ComponentOptions, ComponentsExtra> = {
  method: varianceComponents,
  help: 'variance-components.md',
  builder: {
    arrange: arrangeSlots,
    placeholders: { regressors: 'None', effects: 'What moves, then what it moves between' },
    underEffects: EffectRoles,
    inference: CorrectionSection,
  },
  nextSteps: { 'two-effects': (_, formula) => (effectNamesIn(formula).length < 2 ? EFFECTS : undefined) },
  estimates: {
    table: ComponentEstimates,
    drawsPlot: true,
    details: ComponentDetails,
    testNote: 'The standard errors are leave-out ones, and p and the interval use the normal distribution.',
  },
  savingNote: 'The effects are not corrected for noise: their variances are the plug-in ones.',
};
