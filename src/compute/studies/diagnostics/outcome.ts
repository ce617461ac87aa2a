import { z } from 'zod';
import { naming } from '@shared/naming';

export const diagnosticsSchema = z.strictObject({
  term: naming(
    'coefficient',
    z.string().optional().describe('The coefficient to follow; by default the first after the intercept.'),
  ),
  cluster: naming(
    'variable',
    z
      .string()
      .optional()
      .describe('Which of the model’s cluster variables to examine; by default the first.'),
  ),
});
export type DiagnosticsOptions = z.infer<typeof diagnosticsSchema>;

export const MEASURES = ['size', 'leverage', 'partialLeverage', 'estimateWithout', 'ccvShare'] as const;
export type Measure = (typeof MEASURES)[number];

const MEASURE_NAMES: Record<Measure, string> = {
  size: 'Rows',
  leverage: 'Leverage',
  partialLeverage: 'Partial leverage',
  estimateWithout: 'Estimate without',
  ccvShare: 'Share of CCV',
};

export const measureName = ({ oneStep }: ClusterDiagnostics, measure: Measure): string =>
  oneStep && measure === 'estimateWithout' ? 'One step without' : MEASURE_NAMES[measure];

/** Where there are too many clusters to list, this many are listed from each end of each measure. */
export const EXTREMES = 40;

/** A measure that does not exist for this cluster is null. */
export interface ClusterFigures extends Record<Measure, number | null> {
  /** Its value label, or else its id. */
  name: string;
  /** The sample condition that leaves out this cluster and no other. */
  without: string;
  /** Only where the method knows which clusters are treated. */
  treated?: boolean;
}

/** One measure over all the clusters that have it, listed or not. */
export interface Spread {
  count: number;
  mean: number;
  /** 101 values, from the minimum to the maximum. */
  percentiles: number[];
}

export interface ClusterDiagnostics {
  variable: string;
  count: number;
  /** Set where the measures are a working regression's, so that a refit is one step and the CCV a deviance. */
  oneStep?: true;
  /** The coefficient that partial leverage and the estimates without a cluster refer to. */
  followed: { term: string; estimate: number } | null;
  spreads: Partial<Record<Measure, Spread>>;
  /** In sorted order of id. */
  listed: ClusterFigures[];
}

export interface ResidualPoint {
  /** Counted from 1 in the data. */
  row: number;
  cluster: string | null;
  fitted: number;
  residual: number;
}

export interface ResidualPlot {
  outcome: string;
  /** Where these are not plain residuals and fitted values. */
  axes?: { fitted: string; residual: string };
  rows: number;
  /** Every row of a small sample; otherwise those with the largest residuals. */
  points: ResidualPoint[];
  /** All rows of a large sample, counted in cells of one size that are given by their centres. */
  density: {
    width: number;
    height: number;
    cells: [fitted: number, residual: number, rows: number][];
  } | null;
  /** Weighted means in equal bins of the fitted value. */
  means: { fitted: number; residual: number; rows: number }[];
}

export interface Diagnostics {
  clusters: ClusterDiagnostics | null;
  residuals: ResidualPlot | null;
  /** What is left out or undefined, and why. */
  notes: string[];
}
