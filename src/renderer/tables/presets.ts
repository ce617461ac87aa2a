import type { TableSpec } from '@shared/table';

const UNSET = {
  statistic: undefined,
  beside: undefined,
  stars: undefined,
  digits: undefined,
  fit: undefined,
};

/** Each sets how figures are printed, and leaves the columns, rows and text alone. */
export const PRESETS: { name: string; changes: Partial<TableSpec> }[] = [
  { name: 'Standard', changes: UNSET },
  {
    name: 'Journal, no stars',
    changes: {
      ...UNSET,
      stars: false,
      fit: ['outcomeMean', 'n', 'clusters', 'effectiveN', 'firstStageF', 'bootstrap', 'tests'],
    },
  },
  { name: 'Confidence intervals', changes: { ...UNSET, statistic: 'ci', stars: false, digits: 2 } },
  { name: 't statistics, strict stars', changes: { ...UNSET, statistic: 't', stars: [0.05, 0.01, 0.001] } },
  { name: 'Model selection', changes: { ...UNSET, stars: false, fit: ['cv', 'ccv'] } },
];
