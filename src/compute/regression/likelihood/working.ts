// The working regression at an index η: of z = η − offset + (y − μ) / μ′, with the weights v = w μ′² / Var(μ).
import type { Design } from '@compute/model/design/design';
import { sharedDoubles } from '@compute/numerics/buffers';
import { defineTask, type Runtime } from '@compute/numerics/runtime';
import { FAMILIES } from './families';
import { LEAST_WEIGHT } from './newton';
import { passOver, type Observed } from './observed';

interface WorkingInput {
  observed: Observed;
  index: Float64Array;
  rows: Int32Array;
  /** v follows the sample, and z the rows of the data, as the values of any term do. */
  weights: Float64Array;
  values: Float64Array;
}

const workingTask = defineTask('working-outcome', (input: WorkingInput, chunk) => {
  const { observed, index, rows, weights, values } = input;
  const { outcome, offset, bounds, weights: given } = observed;
  const family = FAMILIES[observed.family];
  const terms = { loss: 0.5, score: 0.5, curvature: 0.5 };
  for (let i = bounds[chunk]; i < bounds[chunk + 1]; i++) {
    family.assess(outcome[i], index[i], terms);
    const information = Math.max(family.information(index[i]), LEAST_WEIGHT);
    weights[i] = given ? given[i] * information : information;
    values[rows[i]] = index[i] - (offset ? offset[i] : 0) + terms.score / information;
  }
});

export interface Working extends Pick<WorkingInput, 'weights' | 'values'> {
  design: Design;
}

/** It overwrites the arrays of an `earlier` one. */
export async function workingDesign(
  design: Design,
  observed: Observed,
  index: Float64Array,
  runtime: Runtime,
  earlier?: Working,
): Promise<Working> {
  const { sample, dataset } = design;
  const weights = earlier?.weights ?? sharedDoubles(index.length);
  const values = earlier?.values ?? sharedDoubles(dataset.rows);
  await runtime.map(
    workingTask,
    { observed, index, rows: sample.rows, weights, values },
    ...passOver(observed),
  );
  const outcome = { ...design.outcome, ingredients: [{ values, power: 1 }] };
  return { design: { ...design, outcome, sample: { ...sample, weights } }, weights, values };
}
