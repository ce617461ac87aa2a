export type FamilyName = 'poisson' | 'logit' | 'probit';
