import { NO_OPTIONS, type Method } from '../framework/method';

export const ols: Method = {
  name: 'ols',
  words: {
    label: 'Least squares',
    help: 'The usual regression, with fixed effects or instruments.',
    keys: {},
  },
  options: NO_OPTIONS,
  offers: () => [
    'scores',
    'refits',
    'leverages',
    'linear-fit',
    'covariance',
    'marginal-effects',
    'cross-validation',
    'bootstrap',
    'predictions',
    'given-terms',
    'open-formula',
    'reuse',
  ],
  memory: ({ variance }) => variance,
  publish: {
    name: ({ weights }) => (weights ? 'least squares' : 'ordinary least squares'),
    listsIntercept: true,
  },
  load: () => import('./code'),
};
