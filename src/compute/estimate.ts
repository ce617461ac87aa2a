import type { EstimatorName } from '@shared/analysis';
import type { Estimator } from './estimators/estimator';
import { ols } from './estimators/ols';

const ESTIMATORS: Record<EstimatorName, Estimator> = { ols };

/** From loaded columns to a finished result. Bad input throws a `UserError`. */
export const estimateModel: Estimator = async (dataset, spec, runtime, options) => {
  const started = performance.now();
  const estimation = await ESTIMATORS[spec.estimator ?? 'ols'](dataset, spec, runtime, options);
  estimation.result.seconds = (performance.now() - started) / 1000;
  return estimation;
};
