import type { ModelSpec } from '@shared/model';
import type { SeKind } from '@shared/se-kinds';

/** What a method lets the rest of the app do. Tabs, studies and kinds of standard error each name what they need. */
export type Capability =
  /** Its fit has a bread and a score for each row, which is all that the conventional variances need. */
  | 'scores'
  /** Its estimates are not its design's coefficients. Studies get them from its hook `ownFit`. */
  | 'own-fit'
  /** It has several kinds of standard error to compare. This follows from either of the two above. */
  | 'several-errors'
  /** It can be refitted exactly without each cluster. */
  | 'refits'
  /** It is a projection, with a hat matrix. */
  | 'leverages'
  /** Its estimates are linear in the outcome, so that simulated errors can be added to that. */
  | 'linear-fit'
  /** Its coefficients have a joint variance, for combinations, tests and bands. */
  | 'covariance'
  /** Its coefficients give the mean outcome, directly or through a link, and so marginal effects and predicted values. */
  | 'marginal-effects'
  /** It has a CV and a CCV. */
  | 'cross-validation'
  | 'bootstrap'
  /** The exponential of a coefficient is a ratio, which its `reading.link` names. */
  | 'ratios'
  /** It has the hook `predict`, so its model can save variables. Left-out predictions need `refits` too. */
  | 'predictions'
  /** It fits the terms as they are written, and neither picks among them nor pools them. */
  | 'given-terms'
  /** Its formula holds all of its terms, so that more can be tried beside them. */
  | 'open-formula'
  /** An edit of the model can start from the last sample and fit. */
  | 'reuse';

export const isAmong = (need: Capability, offered: Capability[]): boolean =>
  offered.includes(need) ||
  (need === 'several-errors' && (offered.includes('scores') || offered.includes('own-fit')));

/** The common keys of a model that a method refuses, unless it offers this. */
export const KEY_NEEDS = {
  bootstrap: 'bootstrap',
  ratios: 'ratios',
  combinations: 'covariance',
  tests: 'covariance',
  bands: 'covariance',
  marginalEffects: 'marginal-effects',
  save: 'predictions',
  predictions: 'marginal-effects',
} satisfies Partial<Record<keyof ModelSpec, Capability>>;

/** A kind that is not here exists only where a method defines it. */
export const SE_NEEDS: Partial<Record<SeKind, Capability>> = {
  jackknife: 'refits',
  cr3: 'refits',
  'leave-out': 'leverages',
  'leave-out-detrended': 'leverages',
  cr2: 'leverages',
  cr1: 'scores',
  cr0: 'scores',
  hc3: 'leverages',
  hc2: 'leverages',
  hc1: 'scores',
  iid: 'scores',
};
