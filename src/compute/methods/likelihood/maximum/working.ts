// The working regression at an index η: of z = η − offset + u, where u = (y − μ) / μ′, with weights v = w μ′² / Var(μ).
import type { Design } from '@compute/model/design/design';
import { sharedDoubles } from '@compute/numerics/buffers';
import { innerProducts } from '@compute/numerics/linalg/columns';
import { addTo } from '@compute/numerics/linalg/matrix';
import { applyTo } from '@compute/numerics/linalg/products';
import { defineTask, type Runtime } from '@compute/numerics/runtime';
import type { Absorbing } from '@compute/regression/columns';
import { UserError } from '@shared/errors';
import { fitTargets, type Fit } from '@compute/regression/least-squares';
import { FAMILIES, LEAST_WEIGHT } from './families';
import { passOver, type Observed } from './observed';

/** The arrays that every round of a fit writes anew. */
export interface Workspace {
  observed: Observed;
  index: Float64Array;
  rows: Int32Array;
  /** v */
  weights: Float64Array;
  /** The working outcome. It follows the rows of the data, as the values of any term do. */
  values: Float64Array;
  scratch: Float64Array;
}

/** u goes into `values`, and into `scratch` in the sample's order. Gives false if a mean is about to overflow. */
const residualsTask = defineTask('working-residuals', (space: Workspace, chunk) => {
  const { observed, index, rows, weights, values, scratch } = space;
  const { outcome, bounds, weights: given } = observed;
  const family = FAMILIES[observed.family];
  const terms = { loss: 0.5, score: 0.5, curvature: 0.5 };
  for (let i = bounds[chunk]; i < bounds[chunk + 1]; i++) {
    family.assess(outcome[i], index[i], terms);
    const information = Math.max(family.information?.(index[i]) ?? terms.curvature, LEAST_WEIGHT);
    weights[i] = given ? given[i] * information : information;
    values[rows[i]] = scratch[i] = terms.score / information;
    if (!(information < 1e200)) return false;
  }
  return true;
});

export const workspaceOf = (
  { sample: { rows }, dataset }: Design,
  observed: Observed,
): Omit<Workspace, 'index'> => ({
  observed,
  rows,
  weights: sharedDoubles(rows.length),
  values: sharedDoubles(dataset.rows),
  scratch: sharedDoubles(rows.length),
});

export const notConverged = ({ outcome }: Design): UserError =>
  new UserError(
    'not-converged',
    `The likelihood did not reach a maximum, so there are no estimates. Some terms may predict ${outcome.term} almost perfectly, or have extreme values: remove or rescale them, and check that any offset is a logarithm.`,
  );

export interface Working {
  design: Design;
  fit: Fit;
}

/** Turns u in `scratch` into its fit, and gives the largest as a share of the index. */
const stepTask = defineTask('scoring-step', (input: Workspace & { residuals: Float64Array }, chunk) => {
  const { observed, index, weights, scratch, residuals } = input;
  let largest = 0;
  for (let i = observed.bounds[chunk]; i < observed.bounds[chunk + 1]; i++) {
    // A row that the model gets very wrong has a huge u, whose fit is only as exact as that.
    const scale = 1 + Math.abs(index[i]) + 1e-8 * Math.abs(scratch[i]);
    scratch[i] -= residuals[i] / Math.sqrt(weights[i]);
    largest = Math.max(largest, Math.abs(scratch[i]) / scale);
  }
  return largest;
});

/**
 * The regression of u alone. It has the basis and the residuals of z's, but needs no search for the effects that are
 * in η already. Its fitted values, left in `scratch`, are the next step of the index, and `step` is their size.
 */
export async function regressResiduals(
  plain: Design,
  space: Workspace,
  runtime: Runtime,
  absorbing: () => Absorbing,
): Promise<Working & { step: number }> {
  const { weights, values, observed } = space;
  const finite = await runtime.map(residualsTask, space, ...passOver(observed));
  if (finite.includes(false)) throw notConverged(plain);
  const outcome = { ...plain.outcome, ingredients: [{ values, power: 1 }] };
  const design = { ...plain, outcome, sample: { ...plain.sample, weights } };
  const [fit] = await fitTargets(design, [outcome], runtime, [], absorbing());
  const steps = await runtime.map(stepTask, { ...space, residuals: fit.residuals }, ...passOver(observed));
  return { design, fit, step: Math.max(...steps) };
}

const indexTask = defineTask(
  'working-outcome',
  ({ observed, index, rows, weights, values, scratch }: Workspace, chunk) => {
    const { offset, bounds } = observed;
    for (let i = bounds[chunk]; i < bounds[chunk + 1]; i++) {
      const own = offset ? index[i] - offset[i] : index[i];
      values[rows[i]] += own;
      scratch[i] = Math.sqrt(weights[i]) * own;
    }
  },
);

/** Makes the regression of u into that of z. Its total and within sums of squares, which nothing reads, stay u's. */
export async function addIndex({ fit }: Working, space: Workspace, runtime: Runtime): Promise<void> {
  await runtime.map(indexTask, space, ...passOver(space.observed));
  if (fit.basis.length === 0) return;
  const coordinates = await innerProducts(fit.basis, [space.scratch], runtime);
  addTo(fit.coefficients, applyTo(fit.toCoefficients, coordinates.data));
}
