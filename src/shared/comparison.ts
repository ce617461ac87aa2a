export interface RankedModel {
  id: string;
  name: string;
  n: number;
  /** Coefficients that are not omitted. */
  parameters: number;
  cv: number | null;
  /** Set where CV is approximate: the random projections behind its leverages. */
  cvProjections?: number;
  ccv: number;
  /** CCV less that of the group's best, with its standard error from the per-cluster differences. */
  difference: number;
  differenceSe: number | null;
}

/** Models with the same outcome, loss, rows, weights, clusters and nested effects, best first. */
export interface ComparableGroup {
  label: 'CCV' | 'WCCV';
  /** Set where the criteria are deviances, and not sums of squared errors. */
  deviance?: true;
  models: RankedModel[];
  bestByCv: string | null;
  /** Says which criteria are approximate, if any are. */
  approximation?: string;
}

export interface Comparison {
  /** Largest first. Models of different groups are never ranked against each other. */
  groups: ComparableGroup[];
  /** What sets the groups apart, a sentence each. */
  differences: {
    aspect: 'data' | 'outcome' | 'estimator' | 'rows' | 'weights' | 'clusters' | 'effects';
    message: string;
  }[];
  /** Models that have no CCV, and why. */
  unranked: { id: string; name: string; reason: string }[];
  /** Where models differ in their rows: the `sample` that puts these models on the rows they share. */
  commonSample?: { modelIds: string[]; sample: string };
}
