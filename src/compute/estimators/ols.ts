import { crossValidates } from '@shared/analysis';
import { UserError } from '@shared/errors';
import { buildDesign } from '../design/design';
import { FitContext } from '../inference/context';
import { coefficientRows, describeEstimate } from '../inference/estimates';
import { requireSuitableClusters, VARIANCES } from '../inference/index';
import { dot, identity, rowOf } from '../linalg/matrix';
import { multiply } from '../linalg/products';
import { fitLeastSquares } from '../regression/least-squares';
import { crossValidate } from '../selection/cross-validate';
import { convergenceWarnings, omittedWarnings, sampleWarnings, unidentifiedWarnings } from '../warnings';
import type { Estimator } from './estimator';
import { outlineOf } from './outline';

export const ols: Estimator = async (dataset, spec, runtime, { allowSlow }) => {
  const design = await buildDesign(dataset, spec, runtime);
  if (design.endogenous.length > 0)
    throw new UserError('instruments', 'Formulas with instruments cannot be estimated.');
  const outline = outlineOf(spec, design);
  requireSuitableClusters(outline.se, outline.clusterBy);
  const fit = await fitLeastSquares(design, runtime);
  const context = new FitContext(fit, runtime, allowSlow);
  const {
    meat,
    reference,
    warnings = [],
  } = await VARIANCES[outline.se].method(context, identity(fit.kept.length));
  const half = multiply(fit.toCoefficients, meat);
  const estimates = fit.kept.map(({ term }, j) => {
    const distribution = typeof reference === 'number' ? { df: reference, scale: 1 } : reference[j];
    return describeEstimate(
      term,
      fit.coefficients[j],
      dot(rowOf(half, j), rowOf(fit.toCoefficients, j)),
      distribution,
      outline.level,
    );
  });
  const coefficients = coefficientRows(design.regressors, fit.kept, estimates);
  const validation = crossValidates(spec) ? await crossValidate(context) : null;
  const { total, within, residual } = fit.squares;
  const result = {
    ...outline,
    coefficients,
    fit: {
      r2: 1 - residual / total,
      withinR2: design.sample.effects.length > 0 ? 1 - residual / within : null,
      outcomeMean: fit.outcomeMean,
      cv: validation?.cv ?? null,
      ccv: validation?.ccv ?? null,
    },
    warnings: [
      ...convergenceWarnings(fit.converged),
      ...sampleWarnings(fit.sample),
      ...omittedWarnings(coefficients, fit.sample),
      ...unidentifiedWarnings(fit, await context.unidentified()),
      ...warnings,
      ...(validation?.warnings ?? []),
    ],
  };
  return { result, details: { clusterLosses: validation?.clusterLosses } };
};
