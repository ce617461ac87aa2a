import type { SeKind } from './analysis';

/** How a kind of standard error is named and explained to the user. */
export interface SeMethod {
  name: string;
  /** When to use it, in a sentence or two. */
  help: string;
  reference: string;
}

export const SE_METHODS: Record<SeKind, SeMethod> = {
  jackknife: {
    name: 'Jackknife',
    help: 'Refits the model without each cluster in turn, and adjusts the degrees of freedom of each coefficient. The safe choice, above all with few, unequal or few treated clusters.',
    reference: 'Hansen (2024), “Jackknife standard errors for clustered regression”',
  },
  cr1: {
    name: 'Cluster-robust (CR1)',
    help: 'What Stata and fixest report for clustered data. It tends to be too small with few or unequal clusters, so use it to match published figures or to cluster two ways.',
    reference: 'Liang and Zeger (1986); Cameron, Gelbach and Miller (2011)',
  },
  hc1: {
    name: 'Robust (HC1)',
    help: 'Allows unequal variances, as Stata’s “robust” does, but takes rows to be independent. Too small if errors are correlated within groups.',
    reference: 'White (1980); MacKinnon and White (1985)',
  },
  iid: {
    name: 'Classical (IID)',
    help: 'Takes errors to be independent and of equal variance. Seldom true of field data, but useful as a baseline.',
    reference: 'Hansen (2022), Econometrics, chapter 4',
  },
};
