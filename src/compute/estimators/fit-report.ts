import type { ModelSpec } from '@shared/analysis';
import type { ModelResult } from '@shared/result';
import type { Design } from '../design/design';
import type { FitContext, VarianceMethod } from '../inference/context';
import { uncertaintyOf } from '../inference/index';
import { reportInference } from '../inference/report';
import type { Fit } from '../regression/least-squares';
import { convergenceWarnings, omittedWarnings, sampleWarnings } from '../warnings';
import { outlineOf } from './outline';

export function fitStatistics({
  squares,
  sample,
  outcomeMean,
}: Pick<Fit, 'squares' | 'sample' | 'outcomeMean'>): ModelResult['fit'] {
  const { total, within, residual } = squares;
  return {
    r2: 1 - residual / total,
    withinR2: sample.effects.length > 0 ? 1 - residual / within : null,
    outcomeMean,
    cv: null,
    ccv: null,
  };
}

/** The result of a fit with one kind of standard error, before cross-validation. */
export async function reportFit(
  spec: ModelSpec,
  design: Design,
  context: FitContext,
  method: VarianceMethod,
): Promise<ModelResult> {
  const { fit } = context;
  const regressors = [...design.regressors, ...design.endogenous];
  const inference = await reportInference(
    spec,
    { ...fit, design, regressors },
    uncertaintyOf(context, method),
  );
  return {
    ...outlineOf(spec, design),
    ...inference,
    fit: fitStatistics(fit),
    warnings: [
      ...convergenceWarnings(fit.converged),
      ...sampleWarnings(fit.sample),
      ...omittedWarnings(inference.coefficients, fit.sample),
      ...inference.warnings,
    ],
  };
}
