import { bootstrapJointTest } from '@compute/inference/bootstrap/joint';
import { requireBootstrappable } from '@compute/inference/bootstrap/request';
import { wildBootstrap } from '@compute/inference/bootstrap/wild';
import { FitContext } from '@compute/inference/context';
import { crossValidate, validationNotes } from '@compute/inference/cross-validation/cross-validate';
import { refitWarnings, reportFit } from '@compute/inference/fit-report';
import { VARIANCES } from '@compute/inference/variances/index';
import { fitLeastSquares } from '@compute/regression/least-squares';
import { crossValidates, seKindOf } from '@shared/model';
import { designFor } from '../framework/design';
import type { Estimator } from '../framework/estimator';

export const estimate: Estimator = async (dataset, spec, runtime, options) => {
  const design = await designFor(dataset, spec, runtime, [], options.reuse?.buildSample);
  requireBootstrappable(spec, design);
  const fit = await (options.reuse?.fitLeastSquares ?? fitLeastSquares)(design, runtime);
  const context = new FitContext(fit, runtime, options.allowSlow);
  const bootstrapTest = fit.sample.clusters.length === 1 ? bootstrapJointTest.bind(null, context) : undefined;
  const result = await reportFit(spec, design, context, VARIANCES[seKindOf(spec)], {
    bootstrap: bootstrapTest,
  });
  const {
    figures,
    clusterLosses,
    warnings = [],
  } = crossValidates(spec) ? await crossValidate(design, context, spec) : {};
  result.fit = { ...result.fit, ...figures };
  result.warnings.push(...(await refitWarnings(design, context)), ...warnings);
  result.notes.push(...validationNotes(result));
  if (spec.bootstrap) {
    const bootstrap = await wildBootstrap(context, spec.bootstrap, result.level, options.allowSlow);
    result.bootstrap = bootstrap.results;
    result.warnings.push(...bootstrap.warnings);
  }
  return { result, details: { clusterLosses } };
};
