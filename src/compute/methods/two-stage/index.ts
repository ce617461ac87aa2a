import { namesInstruments } from '@compute/model/formula/parse';
import { NO_OPTIONS, type Method } from '../framework/method';
import { ols } from '../ols/index';
import { publish } from './publish';
import { reading } from './reading';
import type { TwoStageExtra } from './result';

export const twoStage: Method<unknown, TwoStageExtra> = {
  name: 'two-stage',
  words: {
    label: 'Two-stage least squares',
    help: 'For a regressor that is correlated with the error, and has an instrument.',
    keys: {},
  },
  replaces: { estimator: ols.name, claims: ({ formula }) => namesInstruments(formula) },
  options: NO_OPTIONS,
  offers: () => [
    'scores',
    'refits',
    'linear-fit',
    'covariance',
    'marginal-effects',
    'predictions',
    'given-terms',
    'reuse',
  ],
  lacks: {
    'cross-validation': 'Two-stage least squares does not aim to predict, so it has no CV or CCV.',
    leverages:
      'Leverage, the estimates without each cluster, the CCV and the residual plot are given for least squares only, not for two-stage least squares.',
  },
  memory: ({ rows, columns, instruments, variance }) => variance + rows * (columns - instruments),
  reading,
  publish,
  load: () => import('./code'),
};
