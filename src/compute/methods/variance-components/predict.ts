import { rawColumn } from '@compute/regression/columns';
import { saveError } from '../framework/can-save';
import type { Predictor } from '../framework/method';
import { fitEffects } from './fit';
import { prunedDesign } from './sample';

export const predict: Predictor = async (dataset, spec, runtime) => {
  const { design } = await prunedDesign(dataset, spec, runtime);
  const { mean, deviations, workerEffects, firmEffects } = await fitEffects(design, runtime);
  const [workers, firms] = design.sample.effects;
  const effectsAt = (i: number): number => workerEffects[workers.codes[i]] + firmEffects[firms.codes[i]];
  const residual = deviations.map((deviation, i) => deviation - effectsAt(i));
  return {
    design,
    fitted: rawColumn(design.outcome.ingredients, design.sample.rows).map((value, i) => value - residual[i]),
    residual,
    leftOut: () => Promise.reject(saveError('Variance components have no left-out predictions.')),
    sumOfEffects: () => deviations.map((_, i) => mean + effectsAt(i)),
  };
};
