// What the builder asks of a model, from the views of its methods.
import { estimatorOf, methodOf } from '@compute/methods/framework/lookup';
import { builderParts } from '@renderer/methods/framework/lookup';
import type { ExtraSlots } from '@renderer/methods/framework/view';
import { VIEWS } from '@renderer/methods/list';
import type { ModelSpec } from '@shared/model';
import type { Component } from 'vue';
import InferenceSection from './InferenceSection.vue';
import { printModel, type ParsedModel } from './parsed-model';
import { SLOTS, type Slot } from './slots';

/** The fields of the model's methods. Each takes the `model`. */
export const sectionsOf = (model: ModelSpec): Component[] => builderParts(model, 'sections').flat();

export const inferenceOf = (model: ModelSpec): Component =>
  builderParts(model, 'inference').at(-1) ?? InferenceSection;

/** The extra slots of the methods that could take the model over, unless another has. */
export const extraSlotsFor = (model: ModelSpec): ExtraSlots[] =>
  VIEWS.flatMap(({ method, builder }) =>
    'offers' in method &&
    method.replaces?.estimator === estimatorOf(model).name &&
    [method, estimatorOf(model)].includes(methodOf(model))
      ? (builder?.slots ?? [])
      : [],
  );

export const isFilled = (model: ParsedModel, slots: Slot[]): boolean =>
  slots.some((slot) => slot.chips(model).length > 0);

export const allExtraSlots = (): ExtraSlots[] => VIEWS.flatMap(({ builder }) => builder?.slots ?? []);

/**
 * The common slots, with the `open` extra ones after the regressors.
 * A slot that the estimator does not have stays in view while it is filled, so that it can be emptied.
 */
export function slotsOf(model: ParsedModel, open: ExtraSlots[]): Slot[] {
  const place = SLOTS.findIndex(({ id }) => id === 'regressors') + 1;
  const stranded = allExtraSlots()
    .filter((extra) => !open.includes(extra))
    .flatMap(({ slots }) => slots.filter((slot) => isFilled(model, [slot])));
  const spec = printModel(model);
  const refused = new Set<string>(methodOf(spec).refuses);
  const usual = SLOTS.toSpliced(place, 0, ...open.flatMap(({ slots }) => slots)).filter(
    (slot) => !refused.has(slot.id) || isFilled(model, [slot]),
  );
  return builderParts(spec, 'arrange').reduce(
    (slots, arrange) => arrange(slots, model),
    [...usual, ...stranded],
  );
}
