import { FitContext } from '@compute/inference/context';
import { leftOutIndex } from './deviance';
import { absorbNestedFactors } from '@compute/inference/cross-validation/nested-factors';
import { addTo } from '@compute/numerics/linalg/matrix';
import { fitLeastSquares } from '@compute/regression/least-squares';
import { FAMILIES } from './maximum/families';
import type { FamilyName } from './names';
import { lessTerms, requireLeftOutErrors } from '../framework/linear-predictions';
import type { Predictions, Predictor } from '../framework/method';
import { fitModel } from './fit';

export async function predict(
  family: FamilyName,
  ...[dataset, spec, runtime]: Parameters<Predictor>
): Promise<Predictions> {
  const { design, observed, index, weights, working } = await fitModel(family, dataset, spec, runtime);
  const meanAt = (at: number): number => FAMILIES[family].mean(at);
  const fitted = index.map(meanAt);
  return {
    design,
    fitted,
    residual: observed.outcome.map((value, i) => value - fitted[i]),
    async leftOut() {
      // As in the CCV, which is the deviance of these predictions.
      const absorbed = absorbNestedFactors(working.design);
      const fit = absorbed.names.length > 0 ? await fitLeastSquares(absorbed.design, runtime) : working.fit;
      const context = new FitContext(fit, runtime, true);
      const errors = await requireLeftOutErrors({ context, regressors: fit.basis });
      const before = { index, weights, residuals: fit.residuals };
      return errors.map((error, i) => meanAt(leftOutIndex(before, i, error)));
    },
    sumOfEffects() {
      const total = index.slice();
      if (observed.offset) addTo(total, observed.offset, -1);
      return lessTerms(total, working.fit);
    },
  };
}
