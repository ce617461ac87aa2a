import { FitContext } from '@compute/inference/context';
import { crossValidate, validationNotes } from '@compute/inference/cross-validation/cross-validate';
import { devianceScoring } from './deviance';
import { refitWarnings, reportFit } from '@compute/inference/fit-report';
import { likelihoodFigures } from './maximum/figures';
import { outcomeMean } from './maximum/observed';
import type { FamilyName } from './names';
import { crossValidates, seKindOf } from '@shared/model';
import type { Estimation } from '@shared/result';
import type { Estimator } from '../framework/estimator';
import { fitModel } from './fit';
import { LikelihoodLink } from './link';
import type { LikelihoodOptions } from './options';
import type { LikelihoodExtra } from './result';
import { entangledTerms } from './separated-terms';
import { varianceOf } from './variances';
import { incidentalWarnings, separationWarnings } from './warnings';

export async function estimate(
  family: FamilyName,
  ...[dataset, spec, runtime, { allowSlow }]: Parameters<Estimator<LikelihoodOptions>>
): Promise<Estimation<LikelihoodExtra>> {
  const model = await fitModel(family, dataset, spec, runtime);
  const { observed, index, working, separatedTerms } = model;
  const context = new FitContext(working.fit, runtime, allowSlow);
  context.expectsErrors = crossValidates(spec) && spec.cluster?.length !== 2;
  const result = await reportFit(spec, working.design, context, varianceOf(seKindOf(spec), observed), {
    explained: separatedTerms,
    link:
      spec.marginalEffects || spec.predictions ? new LikelihoodLink(model, spec.offset?.trim()) : undefined,
  });
  const validation = crossValidates(spec)
    ? await crossValidate(working.design, context, spec, devianceScoring(model))
    : undefined;
  const fit = {
    r2: null,
    withinR2: null,
    outcomeMean: outcomeMean(observed).mean,
    ...(await likelihoodFigures(observed, index, runtime)),
    cv: null,
    ccv: null,
    ...validation?.figures,
  };
  const entangled = await entangledTerms(separatedTerms, model, runtime);
  const warnings = [
    ...separationWarnings(model, entangled),
    ...incidentalWarnings(model),
    ...result.warnings,
    ...(await refitWarnings(working.design, context)),
    ...(validation?.warnings ?? []),
  ];
  const notes = [...result.notes, ...validationNotes({ ...result, fit })];
  const likelihood = {
    family,
    offset: spec.offset?.trim() || null,
    separatedTerms,
    ...(entangled.length > 0 && { entangledTerms: entangled }),
  };
  return {
    result: { ...result, fit, warnings, notes, likelihood },
    details: { clusterLosses: validation?.clusterLosses },
  };
}
