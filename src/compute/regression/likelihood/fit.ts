// Maximum likelihood on a design whose rows are settled.
import type { Design } from '@compute/model/design/design';
import type { Regressor } from '@compute/model/design/regressors';
import { sharedDoubles } from '@compute/numerics/buffers';
import type { Runtime } from '@compute/numerics/runtime';
import { UserError } from '@shared/errors';
import { fitTargets, requireResidualVariation, type Fit } from '../least-squares';
import { FAMILIES } from './families';
import { bestConstant, constantIndex } from './figures';
import { maximise } from './newton';
import { outcomeMean, type Observed } from './observed';
import { Projector } from './projector';
import { workingDesign, type Working } from './working';

export interface LikelihoodFit {
  /** With the outcome and the weights as the user gave them. */
  design: Design;
  observed: Observed;
  /** η, with the offset and the fixed effects. */
  index: Float64Array;
  /** v, the weights of the working regression. */
  weights: Float64Array;
  /** The working regression at the estimate. Its coefficients are the model's, and all inference is its own. */
  working: { design: Design; fit: Fit };
}

export interface Separation {
  /** Rows of the data. */
  separated: number[];
  /** The terms that had a coefficient while those rows were in. */
  kept: Regressor[];
}

/** The working regression may differ from the index by this much, which allows for its rounding where v is tiny. */
const AGREEMENT = 1e-6;
const MAX_ROUNDS = 3;

/** Halfway between each outcome and the mean, which is always inside the family's range. */
function startingIndex(observed: Observed): Float64Array {
  const { outcome } = observed;
  const { link, binary } = FAMILIES[observed.family];
  const { mean } = outcomeMean(observed);
  const index = sharedDoubles(outcome.length);
  const [low, high] = [link(mean / 2), link((1 + mean) / 2)];
  for (let i = 0; i < index.length; i++)
    index[i] = outcome[i] === 0 ? low : binary ? high : Math.log((outcome[i] + mean) / 2);
  return index;
}

/** The change from the index to the working regression's fit of it, on one row. */
const stepAt = (
  { values, weights }: Working,
  fit: Fit,
  { offset }: Observed,
  index: Float64Array,
  i: number,
) =>
  values[fit.sample.rows[i]] - fit.residuals[i] / Math.sqrt(weights[i]) + (offset ? offset[i] : 0) - index[i];

function agrees(working: Working, fit: Fit, observed: Observed, index: Float64Array): boolean {
  for (let i = 0; i < index.length; i++) {
    // A row that the model gets very wrong has a huge working outcome, whose fit is only as exact as that.
    const scale = 1 + Math.abs(index[i]) + 1e-8 * Math.abs(fit.residuals[i] / Math.sqrt(working.weights[i]));
    if (!(Math.abs(stepAt(working, fit, observed, index, i)) <= AGREEMENT * scale)) return false;
  }
  return true;
}

/** Takes over the fit's arrays: its basis, no longer scaled by √v, and its residuals, which become the first step. */
function projectorFrom(
  working: Working,
  fit: Fit,
  observed: Observed,
  index: Float64Array,
  runtime: Runtime,
) {
  const { weights } = working;
  const { basis, residuals } = fit;
  for (let i = 0; i < index.length; i++) {
    residuals[i] = stepAt(working, fit, observed, index, i);
    weights[i] = 1 / Math.sqrt(weights[i]);
  }
  for (const column of basis) for (let i = 0; i < column.length; i++) column[i] *= weights[i];
  return new Projector(fit.sample, basis, weights, residuals, runtime);
}

export async function fitLikelihood(
  design: Design,
  observed: Observed,
  runtime: Runtime,
): Promise<LikelihoodFit | Separation> {
  const index = startingIndex(observed);
  let working: Working | undefined;
  for (let round = 0; round <= MAX_ROUNDS; round++) {
    working = await workingDesign(design, observed, index, runtime, working);
    const [fit] = await fitTargets(working.design, [working.design.outcome], runtime);
    if (round > 0 && fit.converged && agrees(working, fit, observed, index)) {
      requireResidualVariation(fit, design.outcome.term);
      return { design, observed, index, weights: working.weights, working: { design: working.design, fit } };
    }
    if (round === MAX_ROUNDS) break;
    // The start is no sum of terms, so the first step is taken from an index that is.
    if (round === 0) constantIndex(observed, design.hasConstant ? bestConstant(observed) : 0, index);
    const projector = projectorFrom(working, fit, observed, index, runtime);
    const ending = await maximise(observed, index, projector, runtime);
    if (ending.separated) {
      const separated = ending.separated.map((place) => design.sample.rows[place]);
      return { separated, kept: fit.kept };
    }
    if (!ending.settled) break;
  }
  throw new UserError(
    'not-converged',
    `The likelihood did not reach a maximum, so there are no estimates. Some terms may predict ${design.outcome.term} almost perfectly, or have extreme values: remove or rescale them, and check any offset.`,
  );
}
