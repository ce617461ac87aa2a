import type { ExperimentInfo } from '../simulation';

export const moversInfo: ExperimentInfo = {
  id: 'movers',
  title: 'Firm effects with few movers',
  description: 'The bias of the plug-in and the corrected variance components as movers get fewer.',
  reference: 'The estimator of Kline, Saggio and Sølvsten (2020), in a design of our own',
  defaultDraws: 200,
  parameters: [
    { key: 'firms', label: 'Firms', kind: 'number', default: 100, min: 50, max: 1000, whole: true },
    {
      key: 'noise',
      label: 'Spread of the errors',
      help: 'Their standard deviation in a typical firm. That of the firm effects is 0.2.',
      kind: 'number',
      default: 0.2,
      min: 0.05,
      max: 1,
    },
    {
      key: 'rho',
      label: 'Correlation within matches',
      help: 'Of one worker’s errors at one firm.',
      kind: 'number',
      default: 0.5,
      min: 0,
      max: 0.95,
    },
  ],
};
