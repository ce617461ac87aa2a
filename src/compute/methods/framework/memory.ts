// The memory that a model takes, from its sizes alone.
import { columnCount } from '@compute/data/level-basis';
import type { Design } from '@compute/model/design/design';
import type { Regressor } from '@compute/model/design/regressors';
import { rowChunks } from '@compute/numerics/chunks';
import { sum } from '@compute/numerics/linalg/matrix';
import { DOUBLE, requireMemory, type MemoryBudget } from '@compute/numerics/memory-budget';
import { TRACE_BUDGET } from '@compute/regression/leave-out/traces';
import { BOOTSTRAP_DEFAULTS } from '@shared/bootstrap';
import { MAX_DENSE_LEVELS } from '@shared/limits';
import { crossValidates, seKindOf, type ModelSpec } from '@shared/model';
import { refitsClusters, type SeKind } from '@shared/se-kinds';
import { countInWords } from '@shared/wording';
import { methodOf, withDefaultErrors } from './lookup';

/** What a method's memory follows from. */
export interface Sizes {
  rows: number;
  /** The regressors, the instruments and the outcome. */
  columns: number;
  instruments: number;
  threads: number;
  kind: SeKind;
  /** The numbers that the model's kind of standard error holds for least squares, and those of its scores alone. */
  variance: number;
  scores: number;
}

interface Layout {
  rows: number;
  /** The regressors, the instruments and the outcome. */
  columns: number;
  /** The rows, where there is no cluster variable. */
  clusters: number;
  largestCluster: number;
  /** Of the effects that cross the clusters. */
  crossedLevels: number;
  effects: number;
  threads: number;
}

const termsOf = ({ regressors, endogenous, instruments }: Design): Regressor[] => [
  ...regressors,
  ...endogenous,
  ...instruments,
];

const slopeCount = ({ sample }: Design): number =>
  sum(sample.effects.map(({ slopes }) => slopes?.columns.length ?? 0));

function sizesOf(design: Design, threads: number): Layout {
  const { rows, starts, effects } = design.sample;
  let largestCluster = 1;
  for (let g = 1; starts && g < starts.length; g++)
    largestCluster = Math.max(largestCluster, starts[g] - starts[g - 1]);
  return {
    rows: rows.length,
    columns: termsOf(design).length + 1,
    clusters: starts ? starts.length - 1 : rows.length,
    largestCluster,
    crossedLevels: sum(effects.filter(({ nested }) => !nested).map(columnCount)),
    effects: effects.length + slopeCount(design),
    threads,
  };
}

/** The variables, and the codes of each grouping on the data's rows and on the sample's. */
function dataDoubles(design: Design): number {
  const { dataset, columns, sample } = design;
  // Under weights, the absorber and the refits each make their own basis of the slopes.
  const slopes = sample.rows.length * slopeCount(design) * (sample.weights ? 3 : 1);
  const variables = new Set([...dataset.columns, ...columns]).size;
  return dataset.rows * (variables + sample.clusters.length + sample.effects.length + 1) + slopes;
}

/** The design, each chunk's cross-products, and the factors that make it orthonormal. */
export function fitDoubles(rows: number, columns: number): number {
  return rows * columns + (rowChunks(rows).length + 6) * columns ** 2;
}

/** The refit without each cluster, or its CR2 adjustment. Nothing is square in a cluster's rows. */
function refitDoubles(sizes: Layout): number {
  const { rows, columns, clusters, largestCluster, crossedLevels, effects, threads } = sizes;
  const levels = crossedLevels <= MAX_DENSE_LEVELS ? crossedLevels : 0;
  const width = columns + levels;
  const traces = Math.min(TRACE_BUDGET, columns * width * Math.min(clusters, 16 * width));
  const projection = effects > 1 ? 4 * levels ** 2 : 0;
  // The dense method works on a cluster's rows in place. The others copy them, and invert the copy.
  const copies = crossedLevels > 0 && projection === 0;
  const blocks = copies ? 2 * Math.min(rows, threads * largestCluster) * columns : 0;
  return rows + clusters * columns + traces + projection + blocks + 4 * threads * columns ** 2;
}

function sizesFor(spec: ModelSpec, design: Design, layout: Layout): Sizes {
  const { rows, columns, clusters, threads } = layout;
  const kind = seKindOf(spec);
  const refits = refitsClusters(kind) || kind === 'cr2' || crossValidates(spec);
  const scores = kind === 'cr0' || kind === 'cr1' ? clusters * columns : rows;
  // Two-way refits sort a copy of the columns for each way, and there may be a pair for every row.
  const regrouped = spec.cluster?.length === 2 ? rows * (2 * columns + 6) : 0;
  const variance = refits ? refitDoubles(layout) + regrouped : scores;
  return { rows, columns, instruments: design.instruments.length, threads, kind, scores, variance };
}

const bootstrapDoubles = ({ bootstrap }: ModelSpec, { rows, columns, clusters }: Layout): number =>
  bootstrap ? rows + 4 * clusters * columns + 15 * (bootstrap.draws ?? BOOTSTRAP_DEFAULTS.draws) : 0;

/** In bytes, with the variables that the model reads. */
export function modelMemory(design: Design, spec: ModelSpec, threads: number): number {
  const sizes = sizesOf(design, threads);
  const work =
    methodOf(spec).memory(sizesFor(withDefaultErrors(spec), design, sizes)) + bootstrapDoubles(spec, sizes);
  return DOUBLE * (dataDoubles(design) + fitDoubles(sizes.rows, sizes.columns) + work);
}

/** Names the factor that makes most of the columns, if one does. */
function adviceFor(terms: Regressor[]): string {
  const dummies = terms.filter(
    ({ ingredients: [first, ...rest] }) => first && 'equals' in first && !rest.length,
  );
  const widths = new Map<string, number>();
  for (const { source } of dummies) widths.set(source, (widths.get(source) ?? 0) + 1);
  const wide = [...widths].find(([, width]) => 2 * width > terms.length);
  return wide
    ? `Absorb ${wide[0]} as a fixed effect, which needs no columns, or estimate on a sample of the rows.`
    : 'Use fewer terms, absorb categories as fixed effects, or estimate on a sample of the rows.';
}

export function requireModelMemory(design: Design, spec: ModelSpec, budget?: MemoryBudget): void {
  if (!budget) return;
  const terms = termsOf(design);
  const size = `${countInWords(design.sample.rows.length, 'row')} and ${countInWords(terms.length, 'column')}`;
  requireMemory(
    budget,
    modelMemory(design, spec, budget.threads),
    `With ${size}, the model`,
    adviceFor(terms),
  );
}
