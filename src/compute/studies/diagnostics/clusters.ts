// Reduces the figures of all the clusters to summaries and a list of the extreme ones, so the result stays small.
import { interpolatedQuantile } from '@compute/data/arithmetic';
import { valueName } from '@compute/data/columns';
import { conditionWithout } from '@compute/data/leaving-out';
import type { Clustering } from '@compute/model/sample/sample';
import { range, sum } from '@compute/numerics/linalg/matrix';
import { indicesOfLargest } from './extremes';
import { EXTREMES, MEASURES, type ClusterDiagnostics, type Measure, type Spread } from './outcome';

/** Each measure for every cluster, with NaN where a cluster lacks it. */
export type MeasureValues = Partial<Record<Measure, Float64Array>>;

const MAX_LISTED_IN_FULL = 500;

function spreadOf(values: Float64Array): Spread | null {
  const sorted = values.filter((value) => !Number.isNaN(value)).sort();
  if (sorted.length === 0) return null;
  const percentiles = range(0, 101).map((percent) => interpolatedQuantile(sorted, percent / 100));
  return { count: sorted.length, mean: sum(sorted) / sorted.length, percentiles };
}

/**
 * The clusters at both ends of each measure. The smallest are sought from the last cluster back, so that the two ends
 * are different clusters even where all values are equal.
 */
function extremeClusters(measures: Float64Array[]): number[] {
  const chosen = measures.flatMap((values) => {
    const flipped = values.map((value) => -value).reverse();
    const lacking = values.map((value) => (Number.isNaN(value) ? 1 : NaN));
    return [
      ...indicesOfLargest(values, EXTREMES),
      ...indicesOfLargest(flipped, EXTREMES).map((index) => values.length - 1 - index),
      ...indicesOfLargest(lacking, EXTREMES),
    ];
  });
  return [...new Set(chosen)].sort((a, b) => a - b);
}

export function describeClusters(
  { column, ids }: Clustering,
  measures: MeasureValues,
  followed: ClusterDiagnostics['followed'],
  treated?: boolean[],
): ClusterDiagnostics {
  const spreads: ClusterDiagnostics['spreads'] = {};
  for (const measure of MEASURES) {
    const spread = measures[measure] && spreadOf(measures[measure]);
    if (spread) spreads[measure] = spread;
  }
  const chosen =
    ids.length > MAX_LISTED_IN_FULL ? extremeClusters(Object.values(measures)) : range(0, ids.length);
  const listed = chosen.map((cluster) => {
    const figure = (measure: Measure): number | null => {
      const value = measures[measure]?.[cluster] ?? NaN;
      return Number.isNaN(value) ? null : value;
    };
    return {
      name: valueName(column, ids[cluster]),
      without: conditionWithout(column, ids[cluster]),
      ...(treated && { treated: treated[cluster] }),
      size: figure('size'),
      leverage: figure('leverage'),
      partialLeverage: figure('partialLeverage'),
      estimateWithout: figure('estimateWithout'),
      ccvShare: figure('ccvShare'),
    };
  });
  return { variable: column.name, count: ids.length, followed, spreads, listed };
}
