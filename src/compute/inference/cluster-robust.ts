import { columnProducts } from '../linalg/columns';
import { scaled } from '../linalg/matrix';
import { residualDf } from './classical';
import type { VarianceMethod } from './context';
import { clusterScores } from './scores';

export const cr1: VarianceMethod = async ({ fit, runtime }) => {
  const [clustering] = fit.sample.clusters;
  const clusters = clustering.ids.length;
  const meat = await columnProducts(
    await clusterScores(fit.basis, fit.residuals, clustering, runtime),
    runtime,
  );
  const factor = ((fit.residuals.length - 1) / residualDf(fit, 'non-nested')) * (clusters / (clusters - 1));
  return { meat: scaled(meat, factor), reference: clusters - 1 };
};
