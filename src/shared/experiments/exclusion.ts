import type { ExperimentInfo } from '../simulation';

const PAPER = 'Mikusheva, Sølvsten and Jing (2025)';

export const dynamicPanelInfo: ExperimentInfo = {
  id: 'dynamic-panel',
  title: 'A dynamic panel',
  description:
    'Growth depends on last year’s growth. Fixed effects bias least squares. Do internal instruments repair it?',
  reference: `After ${PAPER}, with parameter values of our own`,
  defaultDraws: 500,
  parameters: [
    { key: 'firms', label: 'Firms', kind: 'number', default: 100, min: 10, max: 5000, whole: true },
    { key: 'years', label: 'Years', kind: 'number', default: 5, min: 3, max: 30, whole: true },
    {
      key: 'persistence',
      label: 'True coefficient',
      help: 'The effect of last year’s growth on this year’s.',
      kind: 'number',
      default: 0.5,
      min: -0.95,
      max: 0.95,
    },
  ],
};

export const spilloversInfo: ExperimentInfo = {
  id: 'spillovers',
  title: 'Spillovers in a network',
  description:
    'A random treatment also reaches a pupil’s friends. How does the bias grow with the spillover?',
  reference: `After Figure 1 of ${PAPER}, with parameter values of our own`,
  defaultDraws: 200,
  parameters: [
    { key: 'clusters', label: 'Classes', kind: 'number', default: 50, min: 10, max: 500, whole: true },
    { key: 'size', label: 'Pupils in a class', kind: 'number', default: 10, min: 5, max: 50, whole: true },
    {
      key: 'density',
      label: 'Chance of a friendship',
      help: 'For each pair in a class.',
      kind: 'number',
      default: 0.3,
      min: 0.05,
      max: 0.6,
    },
    {
      key: 'strength',
      label: 'Strongest spillover',
      help: 'What a treated friend adds on average. A pupil’s own treatment adds 1.',
      kind: 'number',
      default: 1,
      min: 0.1,
      max: 10,
    },
    {
      key: 'network',
      label: 'Seed of the network',
      help: 'The network is drawn once, and held fixed over the draws.',
      kind: 'number',
      default: 1,
      min: 0,
      max: 1_000_000,
      whole: true,
    },
  ],
};
