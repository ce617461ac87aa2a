import { EXPERIMENTS } from '@shared/experiments/index';
import { INTERCEPT, type ModelResult } from '@shared/result';

/** The experiment that a model's own results offer. */
export const [MODEL_CHECK] = EXPERIMENTS.filter(({ needsModel }) => needsModel);

export const testableTerms = ({ coefficients }: ModelResult): string[] =>
  coefficients.filter(({ term, omitted }) => !omitted && term !== INTERCEPT).map(({ term }) => term);

export const canBeChecked = (result: ModelResult): boolean =>
  EXPERIMENTS.includes(MODEL_CHECK) &&
  result.estimator === 'ols' &&
  !result.firstStages &&
  testableTerms(result).length > 0;
