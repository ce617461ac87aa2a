import type { FamilyName } from './names';
import type { Absence, Link, Reading } from '../framework/reading-hooks';
import type { LikelihoodExtra } from './result';

export const LINKS: Record<FamilyName, Link> = {
  poisson: { index: 'log mean', ratio: 'Rate ratio' },
  logit: { index: 'log odds', ratio: 'Odds ratio' },
  probit: { index: 'probit index' },
};

const SEPARATED: Absence = {
  reason: 'Separated: it has no finite estimate',
  cell: 'separated',
  blockCell: 'Separated',
};

export const readingOf = (family: FamilyName): Reading<LikelihoodExtra> => ({
  link: LINKS[family],
  absence: ({ likelihood }, term) => (likelihood.separatedTerms.includes(term) ? SEPARATED : undefined),
});
