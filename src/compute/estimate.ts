import type { EstimatorName } from '@shared/analysis';
import type { Estimator } from './estimators/estimator';
import { ols } from './estimators/ols';
import { withEventStudy } from './event-study/estimate';

const ESTIMATORS: Record<EstimatorName, Estimator> = { ols };

/** From loaded columns to a finished result. Bad input throws a `UserError`. */
export const estimateModel: Estimator = async (dataset, spec, runtime, options) => {
  const started = performance.now();
  const plain = ESTIMATORS[spec.estimator ?? 'ols'];
  const estimator = spec.eventStudy ? withEventStudy(plain, spec.eventStudy) : plain;
  const estimation = await estimator(dataset, spec, runtime, options);
  estimation.result.seconds = (performance.now() - started) / 1000;
  return estimation;
};
