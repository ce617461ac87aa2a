import { measureCell, measuresOf, mostInfluential } from '@compute/studies/diagnostics/ranking';
import type { RankData, RankPoint } from '@renderer/charts/rank-chart';
import { trueMinus } from '@shared/numbers';
import {
  EXTREMES,
  measureName,
  type ClusterDiagnostics,
  type ClusterFigures,
  type Measure,
} from '@compute/studies/diagnostics/outcome';

const NAMED = 4;

export interface ClusterPlot extends RankData {
  points: (RankPoint & { cluster: ClusterFigures })[];
}

export const measureText = (clusters: ClusterDiagnostics, measure: Measure, value: number | null): string =>
  trueMinus(measureCell(clusters, measure, value).text);

export const figuresOf = (clusters: ClusterDiagnostics, cluster: ClusterFigures): [string, string][] =>
  measuresOf(clusters).map((measure) => [
    measureName(clusters, measure),
    measureText(clusters, measure, cluster[measure]),
  ]);

type Place = Pick<RankPoint, 'rank' | 'value'>;

/** The line from the last of the largest values to the first of the smallest, through the percentiles. */
function bridge(from: Place, to: Place, percentiles: number[], count: number): RankData['curve'] {
  const between = percentiles
    .toReversed()
    .map((value, percent) => ({ rank: 1 + ((count - 1) * percent) / 100, value }))
    .filter(({ rank }) => rank > from.rank && rank < to.rank);
  return [from, ...between, to].map(({ rank, value }) => [rank, value]);
}

/** Where only some clusters are listed, just those at the two ends have a known rank. */
export function clusterPlot(clusters: ClusterDiagnostics, measure: Measure): ClusterPlot {
  const { count = 0, mean = 0, percentiles = [] } = clusters.spreads[measure] ?? {};
  const sorted = clusters.listed
    .flatMap((cluster) => (cluster[measure] === null ? [] : [{ cluster, value: cluster[measure] }]))
    .sort((a, b) => b.value - a.value);
  const unlisted = count - sorted.length;
  const ranked = sorted
    .map((point, at) => ({ ...point, rank: at + 1 + (at < EXTREMES ? 0 : unlisted) }))
    .filter((_, at) => unlisted === 0 || at < EXTREMES || at >= sorted.length - EXTREMES);
  const plotted = { ...clusters, listed: ranked.map(({ cluster }) => cluster) };
  const named = percentiles[0] === percentiles[100] ? [] : mostInfluential(plotted, measure, NAMED);
  const followed = measure === 'estimateWithout' ? clusters.followed : null;
  const value = followed?.estimate ?? mean;
  return {
    points: ranked.map((point) => ({
      ...point,
      named: named.includes(point.cluster),
      tip: { title: point.cluster.name, lines: figuresOf(clusters, point.cluster) },
    })),
    count,
    curve: unlisted > 0 ? bridge(ranked[EXTREMES - 1], ranked[EXTREMES], percentiles, count) : null,
    reference: {
      value,
      label: `${followed ? 'with every cluster' : 'the mean'}, ${measureText(clusters, measure, value)}`,
    },
    valueName: followed ? `${measureName(clusters, measure)} the cluster` : measureName(clusters, measure),
    rankName: `Clusters of ${clusters.variable}, from the largest value`,
    fromZero: !followed,
    percent: measure === 'partialLeverage' || measure === 'ccvShare',
  };
}
