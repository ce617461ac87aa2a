import type { ExperimentInfo } from '../simulation';

export const ccvInfo: ExperimentInfo = {
  id: 'ccv',
  title: 'Choosing a model: CCV against CV',
  description:
    'Twenty nested models on clustered data. How far from the best of them is the one that each criterion picks?',
  reference: 'Hansen (2025), section 9',
  defaultDraws: 4000,
  parameters: [
    { key: 'clusters', label: 'Clusters', kind: 'number', default: 20, min: 5, max: 500, whole: true },
    { key: 'size', label: 'Rows per cluster', kind: 'number', default: 20, min: 10, max: 200, whole: true },
    {
      key: 'a',
      label: 'Decay a',
      help: 'The larger, the faster the coefficients fall off.',
      kind: 'number',
      default: 3,
      min: 0.1,
      max: 10,
    },
    {
      key: 'b',
      label: 'Signal b',
      help: 'The size of the coefficients.',
      kind: 'number',
      default: 0.3,
      min: 0,
      max: 10,
    },
    {
      key: 'rho',
      label: 'Loading ρ',
      help: 'The weight of the cluster’s draw in each regressor and in the error.',
      kind: 'number',
      default: 0.9,
      min: 0,
      max: 0.99,
    },
    {
      key: 'regressors',
      label: 'Regressors',
      kind: 'choice',
      default: 'normal',
      choices: [
        { value: 'normal', label: 'Normal' },
        { value: 'log-normal', label: 'Log-normal' },
      ],
    },
  ],
};
