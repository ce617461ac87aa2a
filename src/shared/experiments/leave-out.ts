import type { ExperimentInfo } from '../simulation';

export const leaveOutInfo: ExperimentInfo = {
  id: 'leave-out',
  title: 'Variances with many controls',
  description: 'The bias of the leave-out variance, CR1 and the jackknife as the number of controls grows.',
  reference: 'The estimator of Saggio (2023), in a design of our own',
  defaultDraws: 500,
  parameters: [
    { key: 'clusters', label: 'Clusters', kind: 'number', default: 40, min: 10, max: 200, whole: true },
    { key: 'size', label: 'Rows in a cluster', kind: 'number', default: 4, min: 3, max: 20, whole: true },
    {
      key: 'share',
      label: 'Most controls, as a share of the rows',
      kind: 'number',
      default: 0.5,
      min: 0.1,
      max: 0.8,
    },
    {
      key: 'rho',
      label: 'Correlation within clusters',
      help: 'Of the errors, the treatment and each control.',
      kind: 'number',
      default: 0.5,
      min: 0,
      max: 0.95,
    },
  ],
};
