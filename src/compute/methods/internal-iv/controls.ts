// M = I − WW⁺ removes W, the controls and the fixed effects, from a vector. This file applies M to whole vectors, and
// gives its block M_gg for each cluster.
import type { Sample } from '@compute/model/sample/sample';
import {
  addTo,
  dot,
  dotAt,
  entry,
  fromRows,
  identity,
  matrixOf,
  range,
  rowRange,
  rowsOf,
  submatrix,
  transpose,
  vector,
  type Matrix,
} from '@compute/numerics/linalg/matrix';
import { applyTo, combine, multiply } from '@compute/numerics/linalg/products';
import { solveUpper } from '@compute/numerics/linalg/semidefinite';
import type { Runtime } from '@compute/numerics/runtime';
import { scaleByWeights } from '@compute/regression/columns';
import { absorb, prepareAbsorber } from '@compute/regression/fixed-effects/absorb';
import { blockReader, dummyFits, type BlockDummies } from '@compute/regression/fixed-effects/block-dummies';
import { requireAllowed } from '@compute/regression/fixed-effects/cluster-inverse';
import { clusterLayout, denseWork } from '@compute/regression/fixed-effects/layout';
import {
  factorBlock,
  fromBlockBasis,
  projectEffects,
  type EffectProjection,
} from '@compute/regression/fixed-effects/projection';
import { UserError } from '@shared/errors';
import { MAX_DENSE_LEVELS } from '@shared/limits';

/** The most entries that one cluster's matrix Φ (see `ControlBlock`) may have. */
const MAX_FEATURES = 5e7;

export interface Controls {
  /** Orthonormal, and free of the fixed effects. */
  basis: Float64Array[];
  projection: EffectProjection;
}

export async function prepareControls(
  sample: Sample,
  basis: Float64Array[],
  allowSlow: boolean,
  runtime: Runtime,
): Promise<Controls> {
  const layout = clusterLayout(sample);
  const work = denseWork(layout);
  if (work === Infinity) {
    throw new UserError(
      'too-many-effects',
      `Internal instruments take fixed effects that cross the clusters with at most ${MAX_DENSE_LEVELS} levels in all. Remove one, or cluster so that the largest is nested.`,
    );
  }
  requireAllowed(work, allowSlow);
  return { basis, projection: await projectEffects(layout, work, runtime) };
}

/** Returns v ↦ Mv, for vectors that are scaled by √w. */
export function annihilatorOf(
  { effects, weights }: Sample,
  basis: Float64Array[],
): (v: Float64Array) => Float64Array {
  const absorber = prepareAbsorber(effects, weights);
  return (v) => {
    const result = v.slice();
    if (absorber) {
      if (weights) for (let i = 0; i < v.length; i++) result[i] /= Math.sqrt(weights[i]);
      if (!absorb(absorber, result, dot(v, v)))
        throw new UserError(
          'not-converged',
          'Absorbing the fixed effects did not converge. Remove one of them.',
        );
      scaleByWeights(result, weights);
    }
    for (const column of basis) addTo(result, column, -dot(column, result));
    return result;
  };
}

/**
 * M_gg = I − P − ΦΨ', with P the projection on the primary effect's dummies. Φ has a row for each of the cluster's
 * rows, and columns for that effect's slopes and the other nested effects (orthonormal), then the controls, then the
 * crossed effects' dummies.
 */
export interface ControlBlock {
  /** Each row's level of the primary effect, counted from 0, and its entry in that level's unit vector. */
  run: Float64Array;
  inRun: Float64Array;
  runs: number;
  phi: Matrix;
  /** Φ, with the dummies' columns multiplied by (D'D)⁻. */
  psi: Matrix;
  /** The crossed levels of Φ's last columns. */
  levels: number[];
}

/** What M_gg itself is made of. */
export type OwnBlock = Omit<ControlBlock, 'levels'>;

function primaryVectors({
  rows,
  runs,
  weights,
  slopes,
}: BlockDummies): Pick<ControlBlock, 'run' | 'inRun' | 'runs'> {
  const run = vector(rows);
  const inRun = vector(rows);
  if (slopes && !slopes.primary.constant) return { run, inRun, runs: 0 };
  for (let level = 0; level + 1 < runs.length; level++) {
    let total = 0;
    for (let i = runs[level]; i < runs[level + 1]; i++) total += weights ? weights[i] : 1;
    for (let i = runs[level]; i < runs[level + 1]; i++)
      inRun[i] = Math.sqrt((weights ? weights[i] : 1) / total);
    run.fill(level, runs[level], runs[level + 1]);
  }
  return { run, inRun, runs: Math.max(0, runs.length - 1) };
}

/** A unit vector for each slope in each level of the primary effect. */
function slopeFeatures({ rows, runs, weights, slopes }: BlockDummies): Float64Array[] {
  return (slopes?.primary.columns ?? []).flatMap((column) =>
    runs.slice(1).map((end, level) => {
      const feature = vector(rows);
      for (let i = runs[level]; i < end; i++) feature[i] = column[i] * Math.sqrt(weights ? weights[i] : 1);
      return feature;
    }),
  );
}

function effectFeatures(dummies: BlockDummies): { local: Float64Array[]; crossed: Matrix } {
  if (dummies.localCount === 0)
    return { local: [], crossed: dummyFits(dummies, identity(dummies.totals.length)) };
  const block = factorBlock(dummies);
  const steps = rowRange(identity(block.factor.pivots.length), 0, block.localRank);
  return {
    local: rowsOf(dummyFits(dummies, solveUpper(block.factor, steps))),
    crossed: fromBlockBasis(block, transpose(block.coordinates)),
  };
}

export function controlBlocks({ basis, projection }: Controls): (cluster: number) => ControlBlock {
  const { starts } = projection.layout;
  const read = blockReader(projection.layout);
  return (cluster) => {
    const dummies = read(cluster);
    const { rows, runs, totals, slopes, crossedLevels: levels } = dummies;
    const width = totals.length + basis.length + (runs.length - 1) * (slopes?.primary.columns.length ?? 0);
    if (rows * width > MAX_FEATURES) {
      throw new UserError(
        'cluster-too-large',
        `A cluster of ${rows} rows with ${width} controls and levels is too large for internal instruments. Use finer clusters.`,
      );
    }
    const { local, crossed } = effectFeatures(dummies);
    const common = [
      ...slopeFeatures(dummies),
      ...local,
      ...basis.map((column) => column.subarray(starts[cluster], starts[cluster + 1])),
    ];
    const featuresWith = (last: Matrix): Matrix => transpose(fromRows([...common, ...rowsOf(last)], 0, rows));
    const psi = featuresWith(multiply(submatrix(projection.inverse, levels, levels), crossed));
    return { ...primaryVectors(dummies), phi: featuresWith(crossed), psi, levels };
  };
}

/** M[s, t], for rows counted from the cluster's first. */
export function blockEntry({ run, inRun, phi, psi }: OwnBlock, s: number, t: number): number {
  const primary = run[s] === run[t] ? inRun[s] * inRun[t] : 0;
  return (s === t ? 1 : 0) - primary - dotAt(psi.data, s * psi.cols, phi.data, t * phi.cols, phi.cols);
}

/** M_gg v */
export function applyBlock({ run, inRun, runs, phi, psi }: OwnBlock, v: Float64Array): Float64Array {
  const along = vector(Math.max(1, runs));
  for (let i = 0; i < v.length; i++) along[run[i]] += inRun[i] * v[i];
  const result = applyTo(psi, combine(v, phi));
  for (let i = 0; i < v.length; i++) result[i] = v[i] - result[i] - inRun[i] * along[run[i]];
  return result;
}

export function blockTrace({ inRun, phi, psi }: OwnBlock): number {
  return inRun.length - dot(inRun, inRun) - dot(phi.data, psi.data);
}

/** Ω, over the columns that clusters share: the controls, and then all the crossed levels. M_gh = −Φ_g Ω Φ_h'. */
export function sharedMetric({ basis, projection: { inverse } }: Controls): Matrix {
  const size = basis.length;
  return matrixOf(size + inverse.rows, size + inverse.rows, (i, j) =>
    i < size || j < size ? Number(i === j) : entry(inverse, i - size, j - size),
  );
}

/** Where a block's last columns stand among those. */
export const sharedPlaces = ({ basis }: Controls, { levels }: ControlBlock): number[] => [
  ...range(0, basis.length),
  ...levels.map((level) => basis.length + level),
];
