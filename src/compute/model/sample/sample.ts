import { findColumn, sortLevels, valueName } from '@compute/data/columns';
import {
  countLevels,
  groupAndCount,
  groupBy,
  intersect,
  largestOf,
  parentsOf,
  type Grouping,
} from '@compute/data/grouping';
import { tally } from '@compute/data/summary';
import { findUsableRows, fingerprintOf } from '@compute/data/usable-rows';
import { gather, sharedIntegers } from '@compute/numerics/buffers';
import { defineTask, type Runtime } from '@compute/numerics/runtime';
import type { Column, Dataset } from '@shared/data';
import { UserError } from '@shared/errors';
import type { ModelSpec } from '@shared/model';
import type { DroppedRows } from '@shared/result';
import { effectsOf, type Absorbed } from '../formula/effects';
import { arrangeRows, type Counted } from './arrange';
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

const groupTask = defineTask(
  'group-rows',
  ({ keys, keep }: { keys: Float64Array[][]; keep: Uint8Array }, index): Counted => {
    const [first, ...others] = keys[index];
    const [own, counts] = groupAndCount(first);
    if (counts && others.length === 0 && !keep.includes(0)) return { ...own, counts };
    const grouping = others.map(groupBy).reduce(intersect, own);
    return { ...grouping, counts: countLevels(grouping, keep) };
  },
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
  const groupings = await runtime.map(groupTask, { keys: [...keys.values()], keep }, keys.size, options);
  const clusters = clusterColumns.map((column) => groupings[indexOf([column])]);
  const effects = effectColumns.map((columns) => groupings[indexOf(columns)]);

  const hasSingletons = effects.some(({ counts }, e) =>
    counts.some((count) => count > 0 && count <= parameters[e]),
  );
  const singletons = request.keepsSingletons ? [] : [singletonRule(effects, parameters)];
  const rules = hasSingletons || request.rules ? [...singletons, ...(request.rules ?? [])] : [];
  const byRules = dropRepeatedly(
    rules,
    effects.filter((_, e) => written[e].constant),
    keep,
  );
  dropped.push(...byRules);
  if (!keep.includes(1)) throw noRowsLeft(dataset.rows, dropped);
  if (byRules.length > 0) for (const grouping of groupings) grouping.counts = countLevels(grouping, keep);

  const parents = effects.map((effect) =>
    clusters.map((cluster) => (effect === cluster ? 'itself' : parentsOf(effect, cluster, keep))),
  );
  const candidates = effects.filter((_, index) => clusters.length === 0 || parents[index][0]);
  const primaryIndex = effects.indexOf(candidates[largestOf(candidates)]);
  const above = parents[primaryIndex]?.[0];
  const sortKeys = {
    cluster: clusters[0],
    primary: effects[primaryIndex],
    parents: above === 'itself' ? null : above,
  };
  const { rows, sorted, starts } = await arrangeRows(keep, groupings, sortKeys, runtime);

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
    starts,
    effects: sampleEffects,
    primary: sampleEffects[primaryIndex] ?? null,
    account: { total: dataset.rows, dropped, fingerprint: fingerprintOf(keep) },
  };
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
