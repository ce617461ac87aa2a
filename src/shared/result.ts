import type { BootstrapResult, BootstrapTest } from './bootstrap';
import type { Problem } from './errors';
import type { MarginalEffect } from './marginal-effects';
import type { Prediction } from './predictions';
import type { SeKind } from './se-kinds';

export const INTERCEPT = '(Intercept)';

/** A coefficient or a combination. A figure that does not exist is null. */
export interface Estimate {
  term: string;
  estimate: number | null;
  se: number | null;
  /** The t statistic that `p` refers to: scale × estimate / se. */
  statistic: number | null;
  /** Null beside a p-value for the normal distribution. */
  df: number | null;
  /** Hansen's scale for the jackknife, 1 otherwise. */
  scale: number | null;
  p: number | null;
  lower: number | null;
  upper: number | null;
}

export interface Coefficient extends Estimate {
  /** The term in words, from variable and value labels; the term itself where there are none. */
  label: string;
  /** The formula term that gave this column, such as `factor(age)` for `age=7`. */
  source: string;
  /** Collinear with earlier columns or the fixed effects. */
  omitted: boolean;
  /** Omitted because the fixed effects alone account for it, so that the model still controls for it. */
  absorbed?: boolean;
  /** For an overall effect: the coefficients of other models whose row it shares. */
  standsFor?: string[];
}

/** Rows lost at one step of forming the sample. A row counts at the first step that drops it. */
export interface DroppedRows {
  reason:
    | 'condition'
    | 'missing'
    | 'undefined'
    | 'zero-weight'
    | 'singleton'
    | 'constant-level'
    | 'separated'
    | 'disconnected'
    | 'bridging'
    | 'cut-off'
    | 'one-row';
  /** The variable or expression at fault, as it can be written in an expression. */
  source?: string;
  /** For separated rows: a sample condition that leaves them out and keeps the rest, where a short one exists. */
  avoidedBy?: string;
  rows: number;
  /** Such as "girl is missing" or "log(wage) is undefined: wage is zero or negative". */
  description: string;
}

export interface FitStatistics {
  r2: number | null;
  withinR2: number | null;
  outcomeMean: number;
  /** These three are a likelihood model's, whose CV and CCV are deviances too. The pseudo-R² is McFadden's. */
  deviance?: number;
  logLikelihood?: number;
  pseudoR2?: number;
  cv: number | null;
  /** The paper's WCCV where a fixed effect is nested in the clusters. */
  ccv: number | null;
  /** Set where CV is approximate, and without clusters CCV too: the random projections behind its leverages. */
  cvProjections?: number;
  /** The factors among the regressors that CV and CCV treat as fixed effects nested in the clusters. */
  nestedFactors?: string[];
}

/** An F test. The figures are null where it was refused, and a warning says why. */
export interface JointTest {
  name: string;
  /** Hotelling's approximation, or F = Wald / q with the degrees of freedom of the model's t tests. */
  method: 'hotelling' | 'wald';
  statistic: number | null;
  /** The second is null where it is infinite, so that q × statistic has the χ² distribution. */
  df: [number, number | null];
  p: number | null;
  /** Present where the test asks for it. */
  bootstrap?: BootstrapTest;
}

export interface Band {
  name: string;
  /** The sup-t critical value of the normal distribution. Each term takes the same quantile of its own t. */
  critical: number | null;
  intervals: Pick<Estimate, 'term' | 'lower' | 'upper'>[];
}

export interface FixedEffect {
  /** As in the formula: `id`, `a^b`, `id[year]`. */
  name: string;
  /** Of its levels, whatever slopes it has. */
  label: string;
  levels: number;
  nested: boolean;
  /** Its varying slopes. `by` is its name without them, and `constant` is false for `id[[x]]`. */
  slopes?: { by: string; constant: boolean; terms: { term: string; label: string }[] };
}

export interface ModelResult {
  name: string;
  /** The model's `estimator`, or the default. */
  estimator: string;
  /** The method that fitted it, and then any that it was wrapped in. Each adds fields of its own. */
  methods: string[];
  /** Absent for the main data. */
  dataset?: string;
  formula: string;
  outcome: { term: string; label: string };
  se: SeKind;
  /** Set where the standard errors are approximate: the random projections behind their leverages. */
  seProjections?: number;
  level: number;
  n: number;
  /** One count per entry of `clusterBy`. */
  clusters: number[];
  clusterBy: string[];
  weights: string | null;
  fixedEffects: FixedEffect[];
  /** `fingerprint` is equal for two models of one data set when they use the same rows. */
  sample: { total: number; dropped: DroppedRows[]; fingerprint: string };
  coefficients: Coefficient[];
  /** Each has its name as the term. */
  combinations: Estimate[];
  tests: JointTest[];
  bands: Band[];
  marginalEffects?: MarginalEffect[];
  predictions?: Prediction[];
  /** Present where the model asks for it. */
  bootstrap?: BootstrapResult[];
  fit: FitStatistics;
  warnings: Problem[];
  /** What is worth knowing but casts no doubt on the figures. */
  notes: Problem[];
  seconds: number;
  /** Only in a copy for display, whose coefficients, combinations and bands are exponentiated: "Rate ratio", say. */
  ratio?: string;
}

export interface FailedModel {
  name: string;
  error: Problem;
}

/** Bulky by-products that are stored with a result, but neither printed nor sent to the window. */
export interface ResultDetails {
  /** Each cluster's term of the CCV, in sorted order of id. */
  clusterLosses?: Float64Array;
}

export interface Estimation<Extra = unknown> {
  result: ModelResult & Extra;
  details: ResultDetails;
}

/** The names of what is removed within each cluster before it is predicted. */
export function nestedEffects({ fixedEffects, fit }: ModelResult): string[] {
  return [
    ...fixedEffects.filter(({ nested }) => nested).map(({ name }) => name),
    ...(fit.nestedFactors ?? []),
  ];
}

export const ccvLabel = (result: ModelResult): 'CCV' | 'WCCV' =>
  nestedEffects(result).length > 0 ? 'WCCV' : 'CCV';

/** The value that means no effect, where it is not zero. */
export const neutralOf = ({ ratio }: ModelResult): number | undefined => (ratio ? 1 : undefined);
