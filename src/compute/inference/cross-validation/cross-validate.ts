import type { Design } from '@compute/model/design/design';
import { sharedDoubles } from '@compute/numerics/buffers';
import { sum } from '@compute/numerics/linalg/matrix';
import { hasExactLeverages } from '@compute/regression/fixed-effects/leverages';
import { projectionsAreCheap } from '@compute/regression/fixed-effects/projected/leverages';
import { fitLeastSquares } from '@compute/regression/least-squares';
import { crossValidation } from '@compute/regression/leave-out/rows';
import { approximateCriteria } from '@shared/approximation';
import { isRefusal, type Problem } from '@shared/errors';
import type { ModelSpec } from '@shared/model';
import type { FitStatistics, ModelResult } from '@shared/result';
import { FitContext } from '../context';
import { absorbNestedFactors } from './nested-factors';

export interface CrossValidation {
  figures: Pick<FitStatistics, 'cv' | 'ccv' | 'cvProjections' | 'nestedFactors'>;
  clusterLosses?: Float64Array;
  warnings: Problem[];
}

const NO_CV: Problem = {
  code: 'no-cv',
  message:
    'The fixed effects have too many levels for exact leverages, so there is no leave-one-row-out CV. Ask for an approximate one, which takes longer.',
  fix: { kind: 'change-model', label: 'Approximate the CV', changes: { crossValidate: true } },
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
  /** The total loss when each row is predicted from the others. Each row's is written into `losses`. */
  byRow(context: FitContext, leverages: Float64Array, losses?: Float64Array): number | Promise<number>;
}

const SQUARED_ERRORS: Scoring = {
  byCluster: async (context) => (await context.refits()).losses,
  byRow: ({ fit }, leverages, losses) => crossValidation(fit, leverages, losses),
};

/** Exact leverages, or else projected ones if CV was `asked` for or they add little to the time of the refits. */
async function leveragesFor(
  context: FitContext,
  asked?: boolean,
): Promise<{ leverages: Float64Array | null; projections?: number; warnings: Problem[] }> {
  const exact = await context.leverages();
  if (exact) return { leverages: exact, warnings: [] };
  const { sample, basis } = context.fit;
  const refitWork = (await context.sampleWork.inverse)?.work ?? 0;
  if (!(asked ?? projectionsAreCheap(sample, basis.length, refitWork)))
    return { leverages: null, warnings: [NO_CV] };
  try {
    const { squared } = await context.projectedLeverages();
    return { leverages: squared, projections: context.projections, warnings: [] };
  } catch (error) {
    if (!isRefusal(error) || error.code === 'slow') throw error;
    return { leverages: null, warnings: [{ code: 'no-cv', message: `There is no CV. ${error.message}` }] };
  }
}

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
  const { sample } = context.fit;
  // Without clusters or exact leverages there are no refits, and the rows' own losses stand for the clusters'.
  const rowLosses =
    sample.clusters.length === 0 && !hasExactLeverages(sample)
      ? sharedDoubles(sample.rows.length)
      : undefined;
  const losses = rowLosses ?? (twoWay ? undefined : await scoring.byCluster(context));
  const { leverages, projections, warnings } = await leveragesFor(
    context,
    rowLosses ? true : spec.crossValidate,
  );
  const cv = leverages && (await scoring.byRow(context, leverages, rowLosses));
  if (rowLosses && cv === null) return { figures: { cv, ccv: null }, warnings };
  const total = losses ? sum(losses) : NaN;
  const figures = {
    cv: cv === Infinity ? null : cv,
    ccv: Number.isFinite(total) ? total : null,
    ...(projections && cv !== Infinity && { cvProjections: projections }),
    ...(names.length > 0 && { nestedFactors: names }),
  };
  if (cv === Infinity || total === Infinity) warnings.push(OVERFLOW);
  if (total === Infinity) return { figures, warnings };
  if (figures.ccv !== null) return { figures, clusterLosses: losses?.slice(), warnings };
  if (!twoWay) warnings.push(INCOMPLETE);
  else if (spec.crossValidate) warnings.push(TWO_WAY);
  return { figures, warnings };
}

export function validationNotes({
  fit: { cvProjections },
  clusters,
}: Pick<ModelResult, 'fit' | 'clusters'>): Problem[] {
  return cvProjections
    ? [{ code: 'approximate-cv', message: approximateCriteria(cvProjections, clusters.length > 0) }]
    : [];
}
