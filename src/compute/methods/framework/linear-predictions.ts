// What the methods whose outcome is linear in the coefficients share of the hook `predict`.
import type { FitContext } from '@compute/inference/context';
import type { Design } from '@compute/model/design/design';
import { addTo } from '@compute/numerics/linalg/matrix';
import { rawColumn } from '@compute/regression/columns';
import { plainResiduals, type Fit } from '@compute/regression/least-squares';
import { saveError } from './can-save';
import type { Predictions } from './method';

/** A fit that can leave out clusters, and its regressors without the fixed effects, in the coordinates of its refits. */
export interface Refittable {
  context: FitContext;
  regressors: Float64Array[];
}

/** The errors in predicting each cluster from the others, scaled by √w. */
export async function requireLeftOutErrors({ context, regressors }: Refittable): Promise<Float64Array> {
  const errors = await context.leftOutErrors(regressors);
  if (errors) return errors;
  throw saveError(
    'With three or more large fixed effects, or large ones with slopes, Clusterwise cannot work out which of them the other clusters can estimate. Remove a fixed effect if you need left-out predictions.',
  );
}

/** The same errors, no longer scaled. */
export const plainLeftOutErrors = async (refittable: Refittable): Promise<Float64Array> =>
  plainResiduals({ ...refittable.context.fit, residuals: await requireLeftOutErrors(refittable) });

/** Takes x′β from `total`, in place. */
export function lessTerms(total: Float64Array, { kept, coefficients, sample }: Fit): Float64Array {
  kept.forEach(({ ingredients }, j) => addTo(total, rawColumn(ingredients, sample.rows), -coefficients[j]));
  return total;
}

export function linearPredictions(
  design: Design,
  fit: Fit,
  refittable: () => Promise<Refittable>,
): Predictions {
  const { rows } = fit.sample;
  const outcome = rawColumn(fit.outcome.ingredients, rows);
  const less = (errors: Float64Array) => outcome.map((value, i) => value - errors[i]);
  const residual = plainResiduals(fit);
  return {
    design,
    fitted: less(residual),
    residual,
    leftOut: async () => less(await plainLeftOutErrors(await refittable())),
    sumOfEffects: () => lessTerms(less(residual), fit),
  };
}
