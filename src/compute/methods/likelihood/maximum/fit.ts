// Maximum likelihood on a design whose rows are settled.
import type { Design } from '@compute/model/design/design';
import type { Regressor } from '@compute/model/design/regressors';
import { sum } from '@compute/numerics/linalg/matrix';
import { defineTask, type Runtime } from '@compute/numerics/runtime';
import { UserError } from '@shared/errors';
import type { Fit } from '@compute/regression/least-squares';
import { reweightedAbsorber, type Absorber } from '@compute/regression/fixed-effects/absorb';
import { maximise } from './newton';
import { passOver, type Observed } from './observed';
import { Projector } from './projector';
import { startingIndex } from './start';
import {
  addIndex,
  notConverged,
  regressResiduals,
  workspaceOf,
  type Working,
  type Workspace,
} from './working';

export interface LikelihoodFit {
  /** With the outcome and the weights as the user gave them. */
  design: Design;
  observed: Observed;
  /** η, with the offset and the fixed effects. */
  index: Float64Array;
  /** v, the weights of the working regression. */
  weights: Float64Array;
  /** The working regression at the estimate. Its coefficients are the model's, and all inference is its own. */
  working: Working;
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
/** The first regression need only be exact enough to tell which columns are collinear, and to give a step. */
const [FIRST_REDUCTION, STEP_REDUCTION] = [1e-16, 1e-4];

const unscaleTask = defineTask(
  'unscale-basis',
  ({ observed, weights, basis }: Workspace & Pick<Fit, 'basis'>, chunk) => {
    const [start, end] = [observed.bounds[chunk], observed.bounds[chunk + 1]];
    for (let i = start; i < end; i++) weights[i] = 1 / Math.sqrt(weights[i]);
    for (const column of basis) for (let i = start; i < end; i++) column[i] *= weights[i];
  },
);

/** Takes over the fit's arrays: its basis, no longer scaled by √v, and its residuals, as room for the target. */
async function projectorFrom(
  { basis, residuals }: Fit,
  absorber: () => Absorber | null,
  space: Workspace,
  runtime: Runtime,
) {
  await runtime.map(unscaleTask, { ...space, basis }, ...passOver(space.observed));
  return new Projector(absorber, basis, space.weights, residuals, space.scratch, runtime);
}

function requireResiduals({ squares }: Fit, weights: Float64Array, outcome: string): void {
  if (squares.residual > 1e-16 * sum(weights)) return;
  throw new UserError(
    'exact-fit',
    `The model fits ${outcome} exactly, so no standard error exists. Remove any term, offset or fixed effect that was computed from it.`,
  );
}

/** An exact working regression starts the iterations, and another must confirm where they end. */
export async function fitLikelihood(
  design: Design,
  observed: Observed,
  runtime: Runtime,
): Promise<LikelihoodFit | Separation> {
  const arrays = workspaceOf(design, observed);
  const space = { ...arrays, index: startingIndex(design, observed, arrays.scratch) };
  const { index, weights } = space;
  const absorber = reweightedAbsorber(design.sample.effects, weights);
  for (let round = 0; ; round++) {
    const { step, ...working } = await regressResiduals(design, space, runtime, () => ({
      absorber: absorber(),
      reductions: round === 0 ? [...design.regressors.map(() => FIRST_REDUCTION), STEP_REDUCTION] : undefined,
    }));
    const { fit } = working;
    if (round > 0 && fit.converged && step <= AGREEMENT) {
      requireResiduals(fit, weights, design.outcome.term);
      await addIndex(working, space, runtime);
      return { design, observed, index, weights, working };
    }
    if (round === MAX_ROUNDS) break;
    const ending = await maximise(
      observed,
      index,
      await projectorFrom(fit, absorber, space, runtime),
      runtime,
    );
    if (ending.separated)
      return { separated: ending.separated.map((place) => design.sample.rows[place]), kept: fit.kept };
    if (!ending.settled) break;
  }
  throw notConverged(design);
}
