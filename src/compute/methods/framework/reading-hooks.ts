// What a method tells the window, the tables and the figures about its results. They ask through `reading.ts`.
import type { Chart, LegendEntry } from '@shared/charts/echarts';
import type { ConfidenceSet } from '@shared/confidence-set';
import type { Coefficient, ModelResult } from '@shared/result';

/** Why a term has no figures. */
export interface Absence {
  reason: string;
  /** What a table prints in place of the estimate. */
  cell: string;
  /** What a Yes/No row prints if none of its terms has an estimate. By default they count as collinear. */
  blockCell?: string;
}

/** A further test that a coefficient is zero, which stands beneath the estimate. */
export interface SecondTest {
  /** Such as "Anderson–Rubin". The words "set" and "p" are put after it. */
  name: string;
  p: number | null;
  /** The values that it does not reject. The set may be empty, and is null where there is no test. */
  confidenceSet: ConfidenceSet | null;
}

/** A method's own figure for the report. */
export interface MethodFigure<Extra = unknown> {
  /** As in the caption "Event study of model A". */
  name: string;
  draw(
    result: ModelResult & Extra,
    link?: Link,
  ): { chart: Chart<unknown>; data: unknown; legend?: LegendEntry[] };
}

/** What the coefficients measure, where that is not the outcome in its own units. */
export interface Link {
  /** As in "the log odds of y". */
  index: string;
  /** What the exponential of a coefficient is, such as "Odds ratio", if it has a meaning. */
  ratio?: string;
}

/** What the coefficients are effects on, such as "the log odds of y". */
export const affectedBy = ({ outcome }: ModelResult, link?: Link): string =>
  link ? `the ${link.index} of ${outcome.term}` : outcome.term;

export interface Reading<Extra = unknown> {
  link?: Link;
  /** For any cause but collinearity. The term need not be among the coefficients. */
  absence?(result: ModelResult & Extra, term: string): Absence | undefined;
  /** The set that stands in place of a term's interval. A term that has one has no t statistic. */
  confidenceSet?(result: ModelResult & Extra, term: string): ConfidenceSet | undefined;
  secondTest?(result: ModelResult & Extra, term: string): SecondTest | undefined;
  /** The terms that it treats in bulk, such as by grouping them. Tables and plots leave these out at first. */
  pooled?(result: ModelResult & Extra): string[];
  /** Coefficients that it keeps apart from the result's own. Tables and Compare list them after those. */
  furtherCoefficients?(result: ModelResult & Extra): Coefficient[];
  /** The combination that sums up its coefficients. Tables and Compare put it first, and a compact table shows it alone. */
  overall?(result: ModelResult & Extra): Coefficient | undefined;
  /** The formula terms that it controls for, but has no coefficients of. */
  silentControls?(result: ModelResult & Extra): string[];
  /** By the `kind` that a report's figure names. A report has them all until it is edited. */
  figures?: Record<string, MethodFigure<Extra>>;
  /** The keys that it adds to a table's `fit`, each with the label of its checkbox. */
  fitRows?: Record<string, string>;
}
