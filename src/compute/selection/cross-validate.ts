import type { Problem } from '@shared/errors';
import type { FitContext } from '../inference/context';
import { crossValidation } from '../leave-out/rows';
import { sum } from '../linalg/matrix';

export interface CrossValidation {
  cv: number | null;
  ccv: number | null;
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
    'There is no CCV: with three or more large fixed effects, what a single cluster identifies could not be told apart from prediction error.',
};

/** CV and CCV. Without a cluster variable each row is a cluster, and the two are the same. */
export async function crossValidate(context: FitContext): Promise<CrossValidation> {
  const twoWay = context.fit.sample.clusters.length > 1;
  const losses = twoWay ? undefined : (await context.refits()).losses;
  const total = losses ? sum(losses) : NaN;
  const leverages = await context.leverages();
  const cv = leverages && crossValidation(context.fit, leverages);
  const warnings = leverages ? [] : [NO_CV];
  if (Number.isNaN(total)) return { cv, ccv: null, warnings: [...warnings, twoWay ? TWO_WAY : INCOMPLETE] };
  return { cv, ccv: total, clusterLosses: losses?.slice(), warnings };
}
