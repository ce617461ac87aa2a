import type { FamilyName } from './names';
import type { Method } from '../framework/method';
import { errorWords } from './error-words';
import { likelihoodOptions, type LikelihoodOptions } from './options';
import { publish } from './publish';
import { LINKS, readingOf } from './reading';
import type { LikelihoodExtra } from './result';

type LikelihoodMethod = Method<LikelihoodOptions, LikelihoodExtra>;

const likelihoodMethod = (name: FamilyName, label: string, help: string): LikelihoodMethod => ({
  name,
  words: { label, help, keys: { offset: 'the offset' } },
  options: likelihoodOptions,
  offers: () => [
    'scores',
    'refits',
    'covariance',
    'cross-validation',
    'given-terms',
    'open-formula',
    'marginal-effects',
    'predictions',
    ...(LINKS[name].ratio ? ['ratios' as const] : []),
  ],
  lacks: {
    'linear-fit':
      '“Check my inference” simulates least-squares models, and cannot draw the outcomes of this one. The Robustness and Diagnostics tabs show how far its tests rest on the method or on a few clusters.',
  },
  // The iterations hold a second design, beside the outcome, the offset, the index, z, v, a target and the cells.
  memory: ({ rows, columns, variance }) => variance + rows * (columns + 9),
  errorWords,
  reading: readingOf(name),
  publish,
  load: async () => (await import('./code')).codeFor(name),
});

export const poisson = likelihoodMethod(
  'poisson',
  'Poisson',
  'For counts, and any other outcome that is never negative, such as trade flows. Effects are proportional.',
);
export const logit = likelihoodMethod('logit', 'Logit', 'For an outcome of 0 or 1. Effects are on the odds.');
export const probit = likelihoodMethod(
  'probit',
  'Probit',
  'For an outcome of 0 or 1, with a normal curve in place of the logit’s.',
);
