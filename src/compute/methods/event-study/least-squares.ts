import { namesInstruments } from '@compute/model/formula/parse';
import type { ModelSpec } from '@shared/model';

/** Least squares, perhaps in two stages. */
export const isLinear = ({ estimator = 'ols' }: Pick<ModelSpec, 'estimator'>): boolean => estimator === 'ols';

export const isLeastSquares = (model: ModelSpec): boolean =>
  isLinear(model) && !namesInstruments(model.formula);
