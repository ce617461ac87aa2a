import { findColumn, sortLevels, valueName } from '@compute/data/columns';
import {
  groupBy,
  intersect,
  largestOf,
  levelStarts,
  parentsOf,
  restrict,
  sortRows,
  type Grouping,
} from '@compute/data/grouping';
import { tally } from '@compute/data/summary';
import { findUsableRows, fingerprintOf } from '@compute/data/usable-rows';
import { gather, sharedIntegers } from '@compute/numerics/buffers';
import { range } from '@compute/numerics/linalg/matrix';
import { defineTask, type Runtime } from '@compute/numerics/runtime';
import type { Column, Dataset } from '@shared/data';
import { UserError } from '@shared/errors';
import type { ModelSpec } from '@shared/model';
import type { DroppedRows } from '@shared/result';
import { effectsOf, type Absorbed } from '../formula/effects';
import { dropRepeatedly, singletonRule, type DropRule } from './drop-rules';
import { slopeVariables, withSlopes, type Slopes } from './slopes';

export interface Effect extends Grouping {
  name: string;
  label: string;
  /** Each level lies in one cluster, of either variable where there are two. */
  nested: boolean;
  slopes?: Slopes;
}

export interface Clustering extends Grouping {
  column: Column;
}

/** The rows that a model uses. Every array here follows the order of `rows`. */
export interface Sample {
  /** Rows of the data, sorted by the first cluster variable and then by the `primary` effect. */
  rows: Int32Array;
  weights: Float64Array | null;
  clusters: Clustering[];
  /** Cluster g is from starts[g] up to starts[g + 1]. Null without a cluster variable. */
  starts: Int32Array | null;
  effects: Effect[];
  /** The largest effect nested in the first cluster variable, or the largest of all without one. */
  primary: Effect | null;
  account: { total: number; dropped: DroppedRows[]; fingerprint: string };
}

export interface SampleRequest extends Pick<ModelSpec, 'sample' | 'cluster' | 'weights'>, Absorbed {
  /** The outcome, the regressors' ingredients, and whatever else must not be missing. */
  columns: Column[];
  /** Further causes to drop rows, which take turns with the singletons. */
  rules?: DropRule[];
  keepsSingletons?: boolean;
}

const groupTask = defineTask('group-rows', (keys: Float64Array[][], index) =>
  keys[index].map(groupBy).reduce(intersect),
);

const restrictTask = defineTask(
  'restrict-groups',
  (input: { groupings: Grouping[]; rows: Int32Array }, index) => restrict(input.groupings[index], input.rows),
);

export async function buildSample(
  dataset: Dataset,
  request: SampleRequest,
  runtime: Runtime,
): Promise<Sample> {
  const find = (name: string): Column => findColumn(dataset, name);
  const clusterColumns = (request.cluster ?? []).map(find);
  const written = effectsOf(request);
  const effectColumns = written.map(({ names }) => names.map(find));
  const slopeColumns = written.map((effect) => slopeVariables(dataset, effect, request.columns));
  const parameters = written.map(({ slopes, constant }) => slopes.length + Number(constant));
  const weights = request.weights ? find(request.weights) : null;
  const used = [
    ...request.columns,
    ...slopeColumns.flat(),
    ...effectColumns.flat(),
    ...clusterColumns,
    ...(weights ? [weights] : []),
  ];
  const { keep, dropped } = await findUsableRows(dataset, request.sample, used, weights, runtime);

  // A variable that is both a cluster and an effect is grouped once.
  const keyOf = (columns: Column[]): string => JSON.stringify(columns.map(({ name }) => name));
  const keys = new Map(
    [...clusterColumns.map((column) => [column]), ...effectColumns].map((columns) => [
      keyOf(columns),
      columns.map(({ values }) => values),
    ]),
  );
  const indexOf = (columns: Column[]): number => [...keys.keys()].indexOf(keyOf(columns));
  const options = { stage: 'Grouping rows', work: 5 * dataset.rows * keys.size };
  const groupings = await runtime.map(groupTask, [...keys.values()], keys.size, options);
  const clusters = clusterColumns.map((column) => groupings[indexOf([column])]);
  const effects = effectColumns.map((columns) => groupings[indexOf(columns)]);

  const singletons = request.keepsSingletons ? [] : [singletonRule(effects, parameters)];
  const rules = [...singletons, ...(request.rules ?? [])];
  const withDummies = effects.filter((_, e) => written[e].constant);
  dropped.push(...dropRepeatedly(rules, withDummies, keep));
  if (!keep.includes(1)) throw noRowsLeft(dataset.rows, dropped);

  const parents = effects.map((effect) =>
    clusters.map((cluster) =>
      effect === cluster ? range(0, cluster.ids.length) : parentsOf(effect, cluster, keep),
    ),
  );
  const candidates = effects.filter((_, index) => clusters.length === 0 || parents[index][0]);
  const primaryIndex = effects.indexOf(candidates[largestOf(candidates)]);
  const rows = orderRows(keep, clusters[0], effects[primaryIndex], parents[primaryIndex]?.[0]);
  const sorted = await runtime.map(restrictTask, { groupings, rows }, groupings.length, options);

  const sampleClusters = clusterColumns.map((column) => ({ ...sorted[indexOf([column])], column }));
  sampleClusters.forEach(requireTwoClusters);
  const plainEffects = effectColumns.map((columns, index) => ({
    ...sorted[indexOf(columns)],
    name: columns.map(({ name }) => name).join('^'),
    label: columns.map(({ name, label }) => label || name).join(' × '),
    nested: parents[index].some(Boolean),
  }));
  const sampleEffects = plainEffects.map((effect, e) =>
    withSlopes(effect, written[e], slopeColumns[e], dataset, rows),
  );
  return {
    rows,
    weights: weights && gather(weights.values, rows),
    clusters: sampleClusters,
    starts: sampleClusters.length > 0 ? levelStarts(sampleClusters[0]) : null,
    effects: sampleEffects,
    primary: sampleEffects[primaryIndex] ?? null,
    account: { total: dataset.rows, dropped, fingerprint: fingerprintOf(keep) },
  };
}

/** The kept rows, sorted by cluster and then by the primary effect. `parents` holds the cluster of each level. */
export function orderRows(
  keep: Uint8Array,
  cluster?: Grouping,
  primary?: Grouping,
  parents?: ArrayLike<number> | null,
): Int32Array {
  if (cluster && primary && parents) {
    // Sorting the levels by their cluster lets one pass over the rows sort by both.
    const codes = Int32Array.from(parents, (parent) => Math.max(0, parent));
    return sortRows(primary, keep, sortRows({ codes, ids: cluster.ids }));
  }
  const key = cluster ?? primary;
  if (key) return sortRows(key, keep);
  const rows = sharedIntegers(keep.length);
  let count = 0;
  for (let row = 0; row < keep.length; row++) if (keep[row]) rows[count++] = row;
  return rows.subarray(0, count);
}

/** The values that a column has in the sample, in the order of its categories. */
export const levelsIn = (column: Column, { rows }: Sample): number[] =>
  sortLevels(column, tally(gather(column.values, rows)).values);

function noRowsLeft(total: number, dropped: DroppedRows[]): UserError {
  const causes = dropped.map(({ rows, description }) => `${description} (${rows})`).join('; ');
  return new UserError(
    'no-rows',
    total === 0
      ? 'The data has no rows.'
      : `None of the ${total} rows is left: ${causes}. Change the sample or the variables.`,
  );
}

function requireTwoClusters({ ids, column }: Clustering): void {
  if (ids.length > 1) return;
  throw new UserError(
    'one-cluster',
    `The sample has only one cluster of ${column.name}, so nothing can be learnt about variation between clusters. Cluster by a finer variable, or widen the sample.`,
  );
}

/** Where each cluster starts, with each row a cluster of its own if the model has none. */
export function clusterStarts({ starts, rows }: Sample): Int32Array {
  if (starts) return starts;
  const eachRow = sharedIntegers(rows.length + 1);
  for (let row = 0; row < eachRow.length; row++) eachRow[row] = row;
  return eachRow;
}

/** Such as "state = Ohio", or "row 12" where each row is a cluster. */
export function clusterName({ clusters, rows }: Sample, cluster: number): string {
  if (clusters.length === 0) return `row ${rows[cluster] + 1}`;
  const { column, ids } = clusters[0];
  return `${column.name} = ${valueName(column, ids[cluster])}`;
}

/** The number of clusters G: the smaller count with two cluster variables, and the number of rows with none. */
export function clusterCount({ clusters, rows }: Sample): number {
  return Math.min(rows.length, ...clusters.map(({ ids }) => ids.length));
}
