import type { Method } from '../framework/method';
import { comparators } from './comparators/index';
import { DEBIASED } from './debiased/words';
import { groupedOptions, type GroupedOptions } from './options';
import { publish } from './publish';
import { reading } from './reading';
import type { GroupedExtra } from './result';

const KNOWN_GROUPING = {
  help: 'Treats the grouping as known, as the paper does, although the data chose it. Often far too small, so use it only to match published figures.',
  reference: 'Soale and Tsyawo (2024)',
};

const studies = { comparators };

export const grouped: Method<GroupedOptions, GroupedExtra, typeof studies> = {
  name: 'grouped',
  words: {
    label: 'Grouped parameters',
    help: 'For many regressors, even more than rows, that share a few values.',
    keys: {
      groups: 'the number of groups',
      ruleConstant: 'the constant of the rule',
      standardize: 'the standardising',
      variant: 'the published variant',
      ungrouped: 'the marks of separate terms',
    },
  },
  options: groupedOptions,
  offers: () => ['covariance', 'marginal-effects'],
  lacks: {
    'cross-validation':
      'Grouped parameters have no CCV, since the groups were chosen with every cluster in view. Their out-of-fold error is in the comparators study.',
  },
  ownErrors: {
    debiased: DEBIASED,
    jackknife: {
      help: 'Redoes the grouping without each of up to ten folds, which keep clusters whole, and so allows for the groups being estimated. It ignores the bias of grouping, so its tests can reject far too often.',
      reference: 'After Hansen (2026)',
    },
    cr1: KNOWN_GROUPING,
    hc1: KNOWN_GROUPING,
    hc3: KNOWN_GROUPING,
  },
  defaultSe: ({ variant }) => (variant === 'published' ? 'hc3' : 'jackknife'),
  studies,
  memory: ({ rows, columns, threads, variance, kind }) =>
    variance + 8 * threads * columns ** 2 + (kind === 'debiased' ? 8 * rows * columns : 0),
  reading,
  publish,
  load: () => import('./estimate'),
};
