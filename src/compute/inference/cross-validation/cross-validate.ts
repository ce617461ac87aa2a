import type { Design } from '@compute/model/design/design';
import { sum } from '@compute/numerics/linalg/matrix';
import { fitLeastSquares } from '@compute/regression/least-squares';
import { crossValidation } from '@compute/regression/leave-out/rows';
import type { Problem } from '@shared/errors';
import type { ModelSpec } from '@shared/model';
import type { FitStatistics } from '@shared/result';
import { FitContext } from '../context';
import { absorbNestedFactors } from './nested-factors';

export interface CrossValidation {
  figures: Pick<FitStatistics, 'cv' | 'ccv' | 'nestedFactors'>;
  clusterLosses?: Float64Array;
  warnings: Problem[];
}

const NO_CV = {
  code: 'no-cv',
  message: 'The fixed effects have too many levels for exact leverages, so there is no leave-one-row-out CV.',
};
const TWO_WAY = {
  code: 'no-ccv',
  message: 'CCV leaves out one cluster at a time, so it needs a single cluster variable.',
};
const INCOMPLETE = {
  code: 'no-ccv',
  message:
    'There is no CCV: with three or more large fixed effects, or large ones with slopes, Clusterwise cannot work out which effects the other clusters can estimate when one is left out. Remove a fixed effect if you need the CCV.',
};

/** A left-out index that is extrapolated far enough makes the mean of a count overflow. */
export const OVERFLOW = {
  code: 'infinite-criterion',
  message:
    'Some rows are predicted so badly when they are left out that the CV or CCV is too large to compute. Look for extreme values of the regressors, or use fewer powers of them.',
};

/** How errors of prediction are added up. */
export interface Scoring {
  /** Each cluster's loss when it is predicted from the others; NaN where that could not be found. */
  byCluster(context: FitContext): Promise<Float64Array>;
  /** The total loss when each row is predicted from the others. */
  byRow(context: FitContext, leverages: Float64Array): number | Promise<number>;
}

const SQUARED_ERRORS: Scoring = {
  byCluster: async (context) => (await context.refits()).losses,
  byRow: ({ fit }, leverages) => crossValidation(fit, leverages),
};

/** CV and CCV. Without a cluster variable each row is a cluster, and the two are the same. */
export async function crossValidate(
  design: Design,
  fitted: FitContext,
  spec: ModelSpec,
  scoring = SQUARED_ERRORS,
): Promise<CrossValidation> {
  const { runtime, allowSlow } = fitted;
  const { design: absorbed, names } = absorbNestedFactors(design);
  const context =
    names.length > 0 ? new FitContext(await fitLeastSquares(absorbed, runtime), runtime, allowSlow) : fitted;
  const twoWay = context.fit.sample.clusters.length > 1;
  const losses = twoWay ? undefined : await scoring.byCluster(context);
  const total = losses ? sum(losses) : NaN;
  const leverages = await context.leverages();
  const cv = leverages && (await scoring.byRow(context, leverages));
  const figures = {
    cv: cv === Infinity ? null : cv,
    ccv: Number.isFinite(total) ? total : null,
    ...(names.length > 0 && { nestedFactors: names }),
  };
  const warnings = leverages ? [] : [NO_CV];
  if (cv === Infinity || total === Infinity) warnings.push(OVERFLOW);
  if (total === Infinity) return { figures, warnings };
  if (figures.ccv !== null) return { figures, clusterLosses: losses?.slice(), warnings };
  if (!twoWay) warnings.push(INCOMPLETE);
  else if (spec.crossValidate) warnings.push(TWO_WAY);
  return { figures, warnings };
}
