import { buildDesign, type Design } from '@compute/model/design/design';
import { buildSample } from '@compute/model/sample/sample';
import type { Runtime } from '@compute/numerics/runtime';
import type { Column, Dataset } from '@shared/data';
import type { ModelSpec } from '@shared/model';
import { methodOf, wrappersOf } from './lookup';
import { requireModelMemory } from './memory';

/** The ordinary model that a model stands for, once its wrappers have rewritten it. */
export async function expandModel(
  dataset: Dataset,
  model: ModelSpec,
): Promise<{ dataset: Dataset; spec: ModelSpec }> {
  let expanded = { dataset, spec: model };
  for (const wrapper of wrappersOf(model))
    expanded = (await wrapper.load()).expand(expanded.dataset, expanded.spec);
  return expanded;
}

/** The tests and bands of a model, with those that its wrappers add. */
export async function hypothesesOf(
  model: ModelSpec,
  design: Design,
): Promise<Pick<ModelSpec, 'tests' | 'bands'>> {
  let { tests, bands } = model;
  for (const wrapper of wrappersOf(model))
    ({ tests, bands } = (await wrapper.load()).hypotheses({ ...model, tests, bands }, design));
  return { tests, bands };
}

/** The design of a model of any method, which is refused if its fit would need too much memory. */
export async function designFor(
  data: Dataset,
  model: ModelSpec,
  runtime: Runtime,
  alsoNeeded?: Column[],
  sampleOf?: typeof buildSample,
): Promise<Design> {
  const own = !sampleOf && (await (await methodOf(model).load()).design?.(data, model, runtime, alsoNeeded));
  if (own) return own;
  const { dataset, spec } = await expandModel(data, model);
  const design = await buildDesign(dataset, spec, runtime, alsoNeeded, sampleOf);
  requireModelMemory(design, spec, runtime.memory);
  return design;
}
