import { scaled } from '../linalg/matrix';
import { residualDf } from './classical';
import type { VarianceMethod } from './context';
import { rowMeat } from './scores';

export const hc1: VarianceMethod = async ({ fit, runtime }) => {
  const df = residualDf(fit);
  return {
    meat: scaled(await rowMeat(fit.basis, fit.residuals, runtime), fit.residuals.length / df),
    reference: df,
  };
};
