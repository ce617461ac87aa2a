import type { Reference } from '@compute/numerics/distributions';
import { dot, entry, matrixOf, range, rowOf, submatrix, type Matrix } from '@compute/numerics/linalg/matrix';
import { multiply } from '@compute/numerics/linalg/products';
import type { Fit } from '@compute/regression/least-squares';
import type { SeKind } from '@shared/se-kinds';
import { concentrationOf } from '../concentration';
import type { FitContext, Variance, VarianceMethod } from '../context';
import { testFigures, waldLaw } from '../joint-test';
import type { Covariance, TestOutcome } from '../report';
import { lawOf, plainDf, restrictionsOf, varianceFloor, waldOf } from '../restrictions';
import { cr2 } from './bell-mccaffrey';
import { iid } from './classical';
import { cr0, cr1, finalMeat } from './cluster-robust';
import { hc1, hc2, hc3 } from './heteroskedastic';
import { cr3, jackknife } from './jackknife';
import { leaveOutVariance, leaveOutDetrended } from './leave-out';
import { covarianceAlong } from './meat';

export const VARIANCES: Record<SeKind, VarianceMethod> = {
  jackknife,
  cr3,
  'leave-out': leaveOutVariance,
  'leave-out-detrended': leaveOutDetrended,
  cr2,
  cr1,
  cr0,
  hc3,
  hc2,
  hc1,
  iid,
  debiased: () => {
    throw new Error('debiased standard errors are not a variance of a fit: their own method computes them');
  },
};

/** Where a variance has rivals, each contrast has the largest on the diagonal. */
function covarianceOf(fit: Fit, variance: Variance, contrasts: Matrix): Matrix {
  const whitened = multiply(contrasts, fit.toCoefficients);
  const covariance = covarianceAlong(whitened, finalMeat(variance, fit.toCoefficients));
  const rivals = (variance.rivals ?? []).map((meat) => covarianceAlong(whitened, meat));
  for (let r = 0; r < contrasts.rows; r++) {
    const largest = Math.max(...[covariance, ...rivals].map((each) => entry(each, r, r)));
    const floor = dot(rowOf(whitened, r), rowOf(whitened, r)) * varianceFloor(fit);
    covariance.data[r * (contrasts.rows + 1)] = Math.abs(largest) < floor ? 0 : largest;
  }
  return covariance;
}

/** Tests that the contrasts are all zero. `own` is the adjusted t, where there is a single contrast. */
export async function testJointly(
  fit: Fit,
  variance: Variance,
  contrasts: Matrix,
  own?: Reference,
): Promise<TestOutcome> {
  const restrictions = restrictionsOf(fit, contrasts);
  if (!restrictions) return { figures: testFigures(null, waldLaw(contrasts.rows, plainDf(fit, variance))) };
  const law = await lawOf(fit, variance, restrictions.directions, own);
  const figures = testFigures(waldOf(fit, variance, restrictions), law);
  if (law.method === 'hotelling' || variance.assumes === 'iid') return { figures, law };
  return {
    figures,
    law,
    concentration: () => concentrationOf(fit, restrictions.directions, !!variance.assumes),
  };
}

/** What a variance that was found for these contrasts says about them. */
export function describeVariance(fit: Fit, variance: Variance, contrasts: Matrix): Covariance {
  const { reference, warnings = [] } = variance;
  const adjustments = typeof reference === 'number' ? undefined : reference;
  const pick = (rows: number[]): Matrix => submatrix(contrasts, rows, range(0, contrasts.cols));
  return {
    covariance: covarianceOf(fit, variance, contrasts),
    df: plainDf(fit, variance),
    adjustments,
    warnings,
    test: (rows) =>
      testJointly(fit, variance, pick(rows), rows.length === 1 ? adjustments?.[rows[0]] : undefined),
  };
}

/** The uncertainty of any contrasts of a fit, by one method. */
export function uncertaintyOf(context: FitContext, method: VarianceMethod) {
  return async (contrasts: Matrix): Promise<Covariance> =>
    describeVariance(context.fit, await method(context, contrasts), contrasts);
}

/** The variance of the fit's coefficient at `index`, and its reference distribution. */
export async function coefficientVariance(
  context: FitContext,
  method: VarianceMethod,
  index: number,
): Promise<{ variance: number; reference: Reference }> {
  const contrast = matrixOf(1, context.fit.basis.length, (_, j) => Number(j === index));
  const { covariance, df, adjustments } = await uncertaintyOf(context, method)(contrast);
  return { variance: covariance.data[0], reference: adjustments?.[0] ?? { df, scale: 1 } };
}
