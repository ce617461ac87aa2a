export const FAMILY_NAMES = ['poisson', 'logit', 'probit'] as const;
export type FamilyName = (typeof FAMILY_NAMES)[number];
