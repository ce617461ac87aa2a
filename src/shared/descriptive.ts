import { z } from 'zod';
import { SE_KINDS, type SeKind } from './se-kinds';

export const SUMMARY_STATISTICS = ['n', 'mean', 'sd', 'min', 'p25', 'median', 'p75', 'max'] as const;
export type SummaryStatistic = (typeof SUMMARY_STATISTICS)[number];
export const DEFAULT_STATISTICS: SummaryStatistic[] = ['n', 'mean', 'sd', 'min', 'max'];
export const STATISTIC_NAMES: Record<SummaryStatistic, string> = {
  n: 'N',
  mean: 'Mean',
  sd: 'SD',
  min: 'Min',
  p25: 'P25',
  median: 'Median',
  p75: 'P75',
  max: 'Max',
};

/** A table of the data instead of models. */
export const descriptiveSchema = z.strictObject({
  kind: z.enum(['summary', 'balance']),
  variables: z.array(z.string()),
  weights: z.string().optional(),
  sample: z.string().optional(),
  /** For `summary`. */
  statistics: z.array(z.enum(SUMMARY_STATISTICS)).optional(),
  /** This and the rest are for `balance`. */
  treatment: z.string().optional(),
  cluster: z.string().optional(),
  /** Each combination of these variables gets a fixed effect. */
  strata: z.array(z.string()).optional(),
  se: z.enum(SE_KINDS).optional(),
});
export type DescriptiveSpec = z.infer<typeof descriptiveSchema>;

export type Statistics = Record<SummaryStatistic, number | null>;

/** A numeric variable, or one category of a text. */
export interface Described {
  term: string;
  label: string;
}

export interface SummaryOutcome {
  kind: 'summary';
  rows: (Described & Statistics)[];
}

export interface BalanceRow extends Described {
  n: number;
  arms: { mean: number | null; sd: number | null }[];
  /** Each later arm less the first. Empty where they cannot be estimated. */
  differences: { estimate: number | null; se: number | null; p: number | null }[];
  /** Of the test that all differences are zero. */
  p: number | null;
  /** Why there is no test. */
  refusal?: string;
}

export interface BalanceOutcome {
  kind: 'balance';
  se: SeKind;
  arms: { name: string; rows: number; clusters: number | null }[];
  rows: BalanceRow[];
}

export type DescriptiveOutcome = SummaryOutcome | BalanceOutcome;
