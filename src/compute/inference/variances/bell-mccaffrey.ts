// The CR2 variance. Cluster g's block of the hat matrix is H_gg = W'W, where W stacks U_g' (the cluster's rows of the
// fit's basis) and a square root of the crossed effects' block. Any function f of H_gg follows from the small matrix
// WW', because f(W'W)W' = W'f(WW'). So a cluster's rows by its rows are formed only where they are few.
import { groupChunks } from '@compute/numerics/chunks';
import type { Reference } from '@compute/numerics/distributions';
import { scaleColumns, symmetricEigen } from '@compute/numerics/linalg/eigen';
import {
  addTo,
  asRow,
  columnRange,
  fromRows,
  rowRange,
  rowsOf,
  sideBySide,
  sumOf,
  transpose,
  zeros,
  type Matrix,
} from '@compute/numerics/linalg/matrix';
import { crossProducts, gram, multiply, multiplyTransposed } from '@compute/numerics/linalg/products';
import { factorise, RANK_TOLERANCE } from '@compute/numerics/linalg/semidefinite';
import { defineTask } from '@compute/numerics/runtime';
import { blockReader } from '@compute/regression/fixed-effects/block-dummies';
import { requireAllowed } from '@compute/regression/fixed-effects/cluster-inverse';
import { clusterLayout, denseWork } from '@compute/regression/fixed-effects/layout';
import {
  fromBlockBasis,
  projectBlock,
  projectEffects,
  toBlockBasis,
  toGlobalBasis,
  type EffectProjection,
} from '@compute/regression/fixed-effects/projection';
import { hasFewRows } from '@compute/regression/leave-out/cluster-system';
import { hotellingOf, packWeights, runsWithin } from '@compute/regression/leave-out/hotelling';
import { addWeights, planTraces, sumTraces, TraceAccumulator } from '@compute/regression/leave-out/traces';
import type { VarianceMethod } from '../context';
import { leveragesOutOfReach } from './suitability';

/** The scores of this many clusters join the meat in one product. */
const SCORE_BATCH = 64;

interface Cr2Input {
  projection: EffectProjection;
  /** U, then the residuals. */
  columns: Float64Array[];
  bounds: number[];
  /** ρ = T'r for each contrast. */
  contrasts: Matrix;
}

/** R with R R' = A, and a column for each dimension of A's range. */
function rootOf(a: Matrix): Matrix {
  const { lower, pivots } = factorise(a, { tolerance: 1e-15 });
  return columnRange(lower, 0, pivots.length);
}

interface Stacked {
  /** Rows F with F'F = WW'. */
  root: Matrix;
  /** Wê_g, as a row. */
  scores: Matrix;
  /** For each row z, the coordinates of W'z in an orthonormal basis of the crossed effects. */
  inEffects: ((z: Matrix) => Matrix) | null;
}

function fromProducts(products: Matrix, scores: Matrix, inEffects: Stacked['inEffects']): Stacked {
  return { root: transpose(rootOf(products)), scores, inEffects };
}

/** For a cluster with few rows, from the rows of W. */
function fromStack(rows: Float64Array[], residuals: Float64Array, inEffects: Stacked['inEffects']): Stacked {
  const stack = fromRows(rows);
  return { root: transpose(stack), scores: multiplyTransposed(asRow(residuals), stack), inEffects };
}

function stacker({ projection, columns }: Cr2Input): (cluster: number) => Stacked {
  const { starts, crossed } = projection.layout;
  const size = columns.length - 1;
  const read = blockReader(projection.layout);
  return (cluster) => {
    const rows = columns.map((column) => column.subarray(starts[cluster], starts[cluster + 1]));
    const isSmall = hasFewRows(rows[0].length, size);
    if (crossed.length === 0) {
      if (isSmall) return fromStack(rows.slice(0, size), rows[size], null);
      const own = columnRange(crossProducts(rows), 0, size);
      return fromProducts(rowRange(own, 0, size), rowRange(own, size, size + 1), null);
    }
    const block = projectBlock(projection, read(cluster));
    const root = transpose(rootOf(block.inner));
    const coordinates = toBlockBasis(block, rows);
    const inBlock = fromRows([...rowsOf(coordinates).slice(0, size), ...rowsOf(root)], 0, root.cols);
    const inEffects = (z: Matrix) => toGlobalBasis(projection, block, multiply(z, inBlock));
    if (isSmall)
      return fromStack(
        [...rows.slice(0, size), ...rowsOf(fromBlockBasis(block, root))],
        rows[size],
        inEffects,
      );
    const mixed = multiplyTransposed(coordinates, root);
    const top = sideBySide(columnRange(crossProducts(rows), 0, size), mixed);
    const bottom = sideBySide(transpose(rowRange(mixed, 0, size)), gram(root));
    const products = fromRows([...rowsOf(top).slice(0, size), ...rowsOf(bottom)], 0, top.cols);
    return fromProducts(products, rowRange(top, size, size + 1), inEffects);
  };
}

/** WW' = F'F, where the rows of F are orthogonal and their squared lengths are the eigenvalues. */
function spectrumOf(root: Matrix): { values: number[]; directions: Matrix } {
  const { values, vectors } = symmetricEigen(gram(root));
  return { values, directions: multiply(vectors, root) };
}

const isOne = (value: number): boolean => 1 - value <= RANK_TOLERANCE;

/** ((1 − λ)^(−1/2) − 1) / λ, with the inverse root taken as zero at λ = 1. */
const excess = (value: number): number =>
  isOne(value) ? -1 / value : 1 / (Math.sqrt(1 - value) * (1 + Math.sqrt(1 - value)));

/** A cluster's adjusted scores U_g'(I − H_gg)^(−1/2) ê_g as a row, and its weights for the contrasts. */
function adjustCluster({ root, scores, inEffects }: Stacked, contrasts: Matrix) {
  const size = contrasts.cols;
  const { values, directions } = spectrumOf(root);
  const factors = values.map(excess);
  const inverseRoot = (rows: Matrix): Matrix => {
    const result = multiply(scaleColumns(multiplyTransposed(rows, directions), factors), directions);
    addTo(result.data, rows.data);
    return result;
  };
  // The adjusted weights on the cluster's residuals are a_g = W'z. Their coordinates in U and in the crossed effects
  // make up c_g, and the diagonal entry that traces.ts needs is L_gg = a_g'a_g − c_g'c_g = Σ_{λ<1} (f_λ'ρ)², where f_λ
  // is the row of `directions` with eigenvalue λ.
  const padded = sideBySide(contrasts, zeros(contrasts.rows, root.cols - size));
  const z = inverseRoot(padded);
  const inBasis = multiply(multiplyTransposed(z, root), columnRange(root, 0, size));
  const c = inEffects ? sideBySide(inBasis, inEffects(z)) : inBasis;
  const along = multiplyTransposed(padded, directions);
  const belowOne = values.map((value) => Number(!isOne(value)));
  return {
    scores: columnRange(inverseRoot(scores), 0, size),
    weights: { left: scaleColumns(along, belowOne), right: along, a: c, b: null },
  };
}

const cr2Task = defineTask('cr2', (input: Cr2Input & { listAll: boolean }, chunk) => {
  const { bounds, contrasts } = input;
  const stack = stacker(input);
  const meat = zeros(contrasts.cols, contrasts.cols);
  const waiting: Float64Array[] = [];
  const traces = rowsOf(contrasts).map(() => new TraceAccumulator(input.listAll));
  for (let cluster = bounds[chunk]; cluster < bounds[chunk + 1]; cluster++) {
    const { scores, weights } = adjustCluster(stack(cluster), contrasts);
    if (waiting.push(scores.data) === SCORE_BATCH || cluster + 1 === bounds[chunk + 1])
      addTo(meat.data, gram(transpose(fromRows(waiting.splice(0)))).data);
    addWeights(traces, weights);
  }
  return { meat, traces: traces.map((accumulator) => accumulator.finish()) };
});

const weightTask = defineTask('cr2-weights', (input: Cr2Input, chunk) => {
  const { bounds, contrasts } = input;
  const stack = stacker(input);
  return packWeights(
    bounds[chunk],
    bounds[chunk + 1],
    (cluster) => adjustCluster(stack(cluster), contrasts).weights,
  );
});

/** Bell and McCaffrey's variance, with Satterthwaite's degrees of freedom and, for joint tests, Hotelling's. */
export const cr2: VarianceMethod = async ({ fit, runtime, allowSlow }, contrasts) => {
  const layout = clusterLayout(fit.sample);
  const effectWork = layout.crossed.length > 0 ? denseWork(layout) : 0;
  if (effectWork === Infinity) throw leveragesOutOfReach('cr2');
  requireAllowed(10 * effectWork, allowSlow);
  const projection = await projectEffects(layout, effectWork, runtime);
  const size = fit.basis.length;
  const clusters = layout.starts.length - 1;
  const width = size + projection.whitening.cols;
  const { listAll, chunks, batch } = planTraces(clusters, width, contrasts.rows);
  const bounds = groupChunks(layout.starts, chunks);
  const common = { projection, columns: [...fit.basis, fit.residuals], bounds, listAll };
  const options = {
    stage: 'Adjusting each cluster',
    work: effectWork + fit.residuals.length * size ** 2 + clusters * (5000 + 20 * size ** 3),
  };
  const { parts, traces } = await sumTraces(contrasts, fit.toCoefficients, batch, (whitened) =>
    runtime.map(cr2Task, { ...common, contrasts: whitened }, bounds.length - 1, options),
  );
  async function hotelling(directions: Matrix): Promise<Reference | null> {
    const read = (first: number, end: number) => {
      const runs = runsWithin(layout.starts, first, end);
      return runtime.map(
        weightTask,
        { ...common, bounds: runs, contrasts: directions },
        runs.length - 1,
        options,
      );
    };
    const found = await hotellingOf({ clusters, restrictions: directions.rows, width, read });
    return found && { df: found.df, scale: 1 };
  }
  return {
    hotelling,
    meat: sumOf(parts.map(({ meat }) => meat)),
    reference: traces.map(({ df }) => ({ df, scale: 1 })),
  };
};
