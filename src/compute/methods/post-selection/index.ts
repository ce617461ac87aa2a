import type { Method } from '../framework/method';
import { grouped } from '../grouped/index';
import { separateOptions, type SeparateOptions } from '../grouped/options';
import { publishAfter } from './publish';
import { reading } from './reading';
import type { SelectionExtra } from './result';
import type { SelectorName } from './selectors';

type Selector = Method<SeparateOptions, SelectionExtra>;

const SELECTOR_WORDS: Record<SelectorName, string> = {
  'post-lasso': 'the lasso',
  'post-dantzig': 'the Dantzig selector',
};

const selector = (name: SelectorName, label: string, help: string): Selector => ({
  name,
  words: { label, help, keys: { ungrouped: grouped.words.keys.ungrouped } },
  options: separateOptions,
  offers: () => ['scores', 'refits', 'leverages', 'covariance', 'marginal-effects'],
  lacks: {
    'cross-validation':
      'It has no CCV, since its regressors were selected with every cluster in view. Its out-of-fold error is in the comparators study.',
  },
  studies: grouped.studies,
  // Only the few terms that it keeps are refitted.
  memory: ({ rows, columns, scores }) => scores + rows * columns,
  reading,
  publish: publishAfter(SELECTOR_WORDS[name]),
  load: async () => ({ estimate: (await import('./estimate')).postSelection(name) }),
});

export const postLasso = selector(
  'post-lasso',
  'Post-lasso',
  'Least squares on the few regressors that the lasso selects.',
);

export const postDantzig = selector(
  'post-dantzig',
  'Post-Dantzig',
  'Least squares on the few regressors that the Dantzig selector keeps.',
);
