// Leaving a cluster out changes the estimates of the fixed effects that cross the clusters. With D their dummies,
// M^D = I − D (D'D)⁺ D' and M^D_gg its block for cluster g, applying (M^D_gg)⁺ to the cluster's rows allows for that:
// β̃₋g − β̂ = −(X̃'X̃ − X̃_g'V_g)⁻¹ V_g'ê_g, with V_g = (M^D_gg)⁺ X̃_g.
// Here β̃₋g is the estimate without cluster g, X̃ the regressors with the fixed effects removed, and ê the residuals.
import { levelWeights } from '@compute/data/grouping';
import type { Sample } from '@compute/model/sample/sample';
import {
  addTo,
  asRow,
  copy,
  fromRows,
  identityMinus,
  rowsOf,
  vector,
  zeros,
  type Matrix,
} from '@compute/numerics/linalg/matrix';
import { combine, crossProducts, gram, multiplyTransposed } from '@compute/numerics/linalg/products';
import { factorise, RANK_TOLERANCE, solveLeastNorm } from '@compute/numerics/linalg/semidefinite';
import type { Runtime } from '@compute/numerics/runtime';
import { UserError } from '@shared/errors';
import { MAX_DENSE_LEVELS } from '@shared/limits';
import { blockReader, dummyFits, dummySums, type BlockDummies } from './block-dummies';
import { clusterLayout, denseWork, totalLevels, type EffectLayout } from './layout';
import { effectLeverages } from './leverages';
import {
  fromBlockBasis,
  projectBlock,
  projectEffects,
  toBlockBasis,
  toGlobalBasis,
  type EffectProjection,
} from './projection';
import { predictionErrors, type RefitSource } from './refit-effects';

/** A fit that needs more arithmetic operations than this, ten seconds or so, waits for a click in the app. */
export const SLOW_WORK = 3e10;

/** The exact degrees of freedom are skipped if they need more arithmetic operations than this. */
const MAX_DF_WORK = 2e11;

type Method =
  /** No effect crosses the clusters. */
  | { kind: 'none' }
  /** One effect in all, without slopes, so D'D is diagonal. */
  | { kind: 'single'; totals: Float64Array }
  | { kind: 'dense'; projection: EffectProjection }
  /** Each row is a cluster. */
  | { kind: 'rows'; leverages: Float64Array }
  | { kind: 'refit'; source: RefitSource };

export type ClusterInverse = Method & {
  layout: EffectLayout;
  /**
   * The number of columns that `InvertedBlock.loadings` returns. Null where the loadings would cost too much, and then
   * there are no exact degrees of freedom.
   */
  loadingSize: number | null;
  work: number;
};

export interface InvertedBlock {
  /** Z'V, where Z holds the cluster's rows of the columns and V = (M^D_gg)⁺Z. `invertedProducts` is V'V. */
  products: Matrix;
  invertedProducts: Matrix;
  /** V itself, a row for each column. Call it before the next cluster is inverted. */
  inverted: () => Matrix;
  /** V c, likewise. */
  combined: (c: Float64Array) => Float64Array;
  /** Each column of V in an orthonormal basis of D. */
  loadings: () => Matrix;
  /** False if V may still include a part that the fixed effects cannot predict without this cluster. */
  complete: boolean;
}

export function requireAllowed(work: number, allowSlow: boolean): void {
  if (allowSlow || work <= SLOW_WORK) return;
  throw new UserError(
    'slow',
    'Fixed effects with many levels cross the clusters, and are re-estimated without each cluster. That may take minutes.',
    {
      fix: { kind: 'run-slow', label: 'Estimate now' },
    },
  );
}

/** Chooses the cheapest exact way for this sample and this many columns, among those that give what is needed. */
export async function prepareClusterInverse(
  sample: Sample,
  columns: number,
  allowSlow: boolean,
  runtime: Runtime,
  needs: 'degrees-of-freedom' | 'refits-only' = 'degrees-of-freedom',
): Promise<ClusterInverse> {
  const layout = clusterLayout(sample);
  const levels = totalLevels(layout.crossed);
  const clusters = layout.starts.length - 1;
  const rowWork = 10 * sample.rows.length * columns;
  if (levels === 0) return { kind: 'none', layout, loadingSize: 0, work: 0 };
  const dfWork = clusters * levels * Math.min(clusters, levels) * columns;
  const exactDf = needs !== 'refits-only' && levels <= MAX_DENSE_LEVELS && dfWork <= MAX_DF_WORK;
  if (sample.effects.length === 1 && !sample.effects[0].slopes) {
    const totals = levelWeights(sample.effects[0], sample.weights);
    return { kind: 'single', totals, layout, loadingSize: exactDf ? levels : null, work: rowWork };
  }
  const work = denseWork(layout);
  const refitWork = 50 * rowWork * clusters;
  const refitsInstead = needs === 'refits-only' && refitWork < work;
  if (work < Infinity && (exactDf || sample.starts) && !refitsInstead) {
    requireAllowed(work, allowSlow);
    const projection = await projectEffects(layout, work, runtime);
    return {
      kind: 'dense',
      projection,
      layout,
      loadingSize: exactDf ? projection.whitening.cols : null,
      work: work + rowWork,
    };
  }
  if (sample.starts) {
    requireAllowed(refitWork, allowSlow);
    const source = {
      effects: sample.effects.map(({ codes, ids, slopes }) => ({
        codes,
        ids,
        slopes: slopes && { constant: slopes.constant, columns: slopes.columns },
      })),
      weights: sample.weights,
    };
    return { kind: 'refit', source, layout, loadingSize: null, work: refitWork };
  }
  const leverages = await effectLeverages(sample, runtime);
  if (leverages) return { kind: 'rows', leverages, layout, loadingSize: null, work: rowWork };
  throw new UserError(
    'too-many-effects',
    'The fixed effects have too many levels to leave out one row at a time. Choose a cluster variable, or hc3 or hc1 standard errors.',
  );
}

/**
 * An eigenvalue of I − H_gg, with H_gg the cluster's block of the hat matrix, counts as zero below this. Iterative
 * refits are less exact than direct ones, so they get a wider tolerance.
 */
export const rankToleranceOf = ({ kind }: ClusterInverse): number =>
  kind === 'refit' ? 1e-8 : RANK_TOLERANCE;

const noLoadings = (): Matrix => zeros(0, 0);

function fromInverted(
  block: Matrix,
  inverted: Matrix,
  loadings = noLoadings,
  complete = true,
): InvertedBlock {
  return {
    products: multiplyTransposed(block, inverted),
    invertedProducts: gram(inverted),
    inverted: () => inverted,
    combined: (c) => combine(c, inverted),
    loadings,
    complete,
  };
}

/** Returns a function that applies (M^D_gg)⁺ to a cluster's rows of `columns`, which have every effect removed. */
export function clusterInverter(
  inverse: ClusterInverse,
  columns: Float64Array[],
): (cluster: number) => InvertedBlock {
  const { starts } = inverse.layout;
  const read = blockReader(
    inverse.kind === 'single' || inverse.kind === 'dense'
      ? inverse.layout
      : { ...inverse.layout, local: [], crossed: [] },
  );
  return (cluster) => {
    const own = columns.map((column) => column.subarray(starts[cluster], starts[cluster + 1]));
    if (inverse.kind === 'dense') return invertDense(inverse.projection, read(cluster), own);
    const block = fromRows(own);
    switch (inverse.kind) {
      case 'none':
        return fromInverted(block, block);
      case 'single':
        return invertSingle(inverse.totals, read(cluster), block);
      case 'rows': {
        const left = 1 - inverse.leverages[cluster];
        const inverted = zeros(block.rows, 1);
        if (left > RANK_TOLERANCE) addTo(inverted.data, block.data, 1 / left);
        return fromInverted(block, inverted);
      }
      case 'refit': {
        const { errors, complete } = predictionErrors(
          inverse.source,
          columns,
          starts[cluster],
          starts[cluster + 1],
        );
        return fromInverted(block, errors, noLoadings, complete);
      }
    }
  };
}

/** (M^D_gg)⁺v = v + D_g (D'D − D_g'D_g)⁺ D_g'v. With a single fixed effect, the matrix to invert is diagonal. */
function invertSingle(levelTotals: Float64Array, dummies: BlockDummies, block: Matrix): InvertedBlock {
  const { crossedLevels: levels, totals } = dummies;
  const shifts = dummySums(dummies, rowsOf(block));
  const reciprocals = vector(levels.length);
  levels.forEach((level, at) => {
    const outside = levelTotals[level] - totals[at];
    reciprocals[at] = outside > RANK_TOLERANCE * levelTotals[level] ? 1 / outside : 0;
  });
  for (let at = 0; at < shifts.data.length; at++) shifts.data[at] *= reciprocals[at % levels.length];
  const inverted = dummyFits(dummies, shifts);
  addTo(inverted.data, block.data);
  const loadings = (): Matrix => {
    const result = zeros(block.rows, levelTotals.length);
    for (let v = 0; v < block.rows; v++) {
      levels.forEach(
        (level, at) =>
          (result.data[v * result.cols + level] =
            shifts.data[v * levels.length + at] * Math.sqrt(levelTotals[level])),
      );
    }
    return result;
  };
  return fromInverted(block, inverted, loadings);
}

/**
 * With M^D_gg = I − B A B' (see `BlockProjection`), (M^D_gg)⁺v = v + B ((I − A)⁺ − I) B'v. Only the part of v along B
 * changes, so V need not be formed.
 */
function invertDense(
  projection: EffectProjection,
  dummies: BlockDummies,
  columns: Float64Array[],
): InvertedBlock {
  const local = projectBlock(projection, dummies);
  const coordinates = toBlockBasis(local, columns);
  const solved = solveLeastNorm(factorise(identityMinus(local.inner)), coordinates);
  const products = crossProducts(columns);
  addTo(products.data, gram(coordinates).data, -1);
  const invertedProducts = copy(products);
  addTo(products.data, multiplyTransposed(coordinates, solved).data);
  addTo(invertedProducts.data, gram(solved).data);
  const change = (): Matrix => {
    const along = copy(solved);
    addTo(along.data, coordinates.data, -1);
    return along;
  };
  return {
    products,
    invertedProducts,
    inverted: () => {
      const inverted = fromBlockBasis(local, change());
      addTo(inverted.data, fromRows(columns).data);
      return inverted;
    },
    combined: (c) => {
      const { data } = fromBlockBasis(local, asRow(combine(c, change())));
      columns.forEach((column, j) => addTo(data, column, c[j]));
      return data;
    },
    loadings: () => toGlobalBasis(projection, local, solved),
    complete: true,
  };
}
