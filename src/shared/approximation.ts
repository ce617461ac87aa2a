/** Why a figure that needs leverages is approximate, as a clause. */
export const fromProjections = (projections: number): string =>
  `the leverages come from ${projections} random projections`;

/** For a ranking in which some models have such a CV. Without clusters, the CCV is the CV. */
export const approximateCriteria = (projections: number, clustered: boolean): string =>
  `${clustered ? 'CV is' : 'CV and CCV are'} approximate: the fixed effects have so many levels that ${fromProjections(projections)}.`;
