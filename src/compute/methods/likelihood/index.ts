import type { FamilyName } from '@shared/families';
import type { Method } from '../framework/method';
import { likelihoodOptions, type LikelihoodOptions } from './options';
import type { LikelihoodExtra } from './result';

type LikelihoodMethod = Method<LikelihoodOptions, LikelihoodExtra>;

const likelihoodMethod = (
  name: FamilyName,
  label: string,
  help: string,
  fitting: string,
): LikelihoodMethod => ({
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
  ],
  lacks: {
    'linear-fit':
      '“Check my inference” simulates least-squares models, and cannot draw the outcomes of this one. The Robustness and Diagnostics tabs show how far its tests rest on the method or on a few clusters.',
  },
  // The iterations hold a second design, beside the outcome, the offset, the index, z, v, a target and the cells.
  memory: ({ rows, columns, variance }) => variance + rows * (columns + 9),
  publish: { name: () => fitting, listsIntercept: true },
  load: async () => (await import('./code')).codeFor(name),
});

export const poisson = likelihoodMethod(
  'poisson',
  'Poisson',
  'For counts, and any other outcome that is never negative, such as trade flows. Effects are proportional.',
  'Poisson pseudo-maximum likelihood',
);
export const logit = likelihoodMethod(
  'logit',
  'Logit',
  'For an outcome of 0 or 1. Effects are on the odds.',
  'logit maximum likelihood',
);
export const probit = likelihoodMethod(
  'probit',
  'Probit',
  'For an outcome of 0 or 1, with a normal curve in place of the logit’s.',
  'probit maximum likelihood',
);
