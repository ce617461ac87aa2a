import type { Design } from '@compute/model/design/design';
import type { Fit } from '@compute/regression/least-squares';
import { rareReferenceFix } from '@compute/regression/leave-out/rare-reference';
import { explainOmissions } from '@compute/regression/omissions';
import { convergenceWarnings, sampleWarnings, unidentifiedWarnings } from '@compute/regression/warnings';
import { fromProjections } from '@shared/approximation';
import type { Problem } from '@shared/errors';
import { seKindOf, type ModelSpec } from '@shared/model';
import type { ModelResult } from '@shared/result';
import { adviseOnCoefficients } from './coefficient-advice';
import type { FitContext, VarianceMethod } from './context';
import { outlineOf } from './outline';
import { reportInference, type LinearEstimates } from './report';
import { uncertaintyOf } from './variances/index';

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

interface ReportOptions extends Pick<LinearEstimates, 'bootstrap' | 'link'> {
  /** Omitted terms whose cause the method states itself. */
  explained?: string[];
}

/** Marks a result whose standard errors took projected leverages from `context`. */
export function markApproximate<Result extends ModelResult>(
  result: Result,
  { projections }: FitContext,
): Result {
  if (!projections) return result;
  const message = `The standard errors are approximate: the fixed effects have so many levels that ${fromProjections(projections)}.`;
  return {
    ...result,
    seProjections: projections,
    notes: [...result.notes, { code: 'approximate-se', message }],
  };
}

/** The result of a fit with one kind of standard error, before cross-validation. */
export async function reportFit(
  spec: ModelSpec,
  design: Design,
  context: FitContext,
  method: VarianceMethod,
  { bootstrap, link, explained }: ReportOptions = {},
): Promise<ModelResult> {
  const { fit } = context;
  const regressors = [...design.regressors, ...design.endogenous];
  const inference = await reportInference(
    spec,
    { ...fit, design, regressors, bootstrap, link },
    uncertaintyOf(context, method),
  );
  const omissions = await explainOmissions(inference.coefficients, design, context.runtime, explained);
  const advice = await adviseOnCoefficients(context, seKindOf(spec), inference.coefficients);
  const result = {
    ...outlineOf(spec, design),
    ...inference,
    coefficients: omissions.coefficients,
    fit: fitStatistics(fit),
    warnings: [
      ...convergenceWarnings(fit.converged),
      ...sampleWarnings(fit.sample),
      ...omissions.warnings,
      ...inference.warnings,
      ...advice.warnings,
    ],
    notes: [...omissions.notes, ...inference.notes, ...advice.notes],
  };
  return markApproximate(result, context);
}

/** Warns if any of the refits that were made could not identify every coefficient. */
export async function refitWarnings(design: Design, context: FitContext): Promise<Problem[]> {
  const unidentified = await context.unidentified();
  return unidentifiedWarnings(
    context.fit,
    unidentified,
    rareReferenceFix(design, context.fit.kept, unidentified),
  );
}
