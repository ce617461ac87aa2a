import { sharedDoubles } from '@compute/numerics/buffers';
import { scaled } from '@compute/numerics/linalg/matrix';
import { LEVERAGE_TOLERANCE } from '@compute/regression/leave-out/rows';
import type { VarianceMethod } from '../context';
import { residualDf } from './classical';
import { rowMeat } from './scores';

export const hc1: VarianceMethod = async ({ fit, runtime }) => {
  const df = residualDf(fit);
  return {
    meat: scaled(await rowMeat(fit.basis, fit.residuals, runtime), fit.residuals.length / df),
    reference: df,
    assumes: 'independence',
  };
};

/** Each residual is divided by (1 − h)^power. */
const adjustedForLeverage =
  (kind: string, power: number): VarianceMethod =>
  async (context) => {
    const { fit, runtime } = context;
    const leverages =
      (await context.leverages()) ?? (await context.projectedLeverages())[power === 1 ? 'squared' : 'linear'];
    const adjusted = sharedDoubles(leverages.length);
    let exact = 0;
    for (let i = 0; i < adjusted.length; i++) {
      if (1 - leverages[i] > LEVERAGE_TOLERANCE) adjusted[i] = fit.residuals[i] / (1 - leverages[i]) ** power;
      else exact++;
    }
    const message = `${exact} ${exact === 1 ? 'row has' : 'rows have'} leverage one, and so no residual. ${kind} counts no variance for such rows, which understates the standard errors of the terms that fit them. Use the jackknife, which counts them.`;
    const warnings = exact > 0 ? [{ code: 'leverage-one', message }] : [];
    const meat = await rowMeat(fit.basis, adjusted, runtime);
    return { meat, reference: residualDf(fit), assumes: 'independence', warnings };
  };

export const hc2 = adjustedForLeverage('hc2', 0.5);
export const hc3 = adjustedForLeverage('hc3', 1);
