// Each candidate model's errors ũ_g in predicting cluster g from the others, from products that all candidates share.
// With U the search's basis and e its residuals, ũ_g = W_g v for some v, where W_g = (M^D_gg)⁺[U e]_g (see
// regression/fixed-effects/cluster-inverse.ts). If R'R = W_g'W_g, the short vector Rv can stand in for ũ_g: it has the
// same inner products, and no more entries than [U e] has columns.
import { sharedDoubles, sharedIntegers } from '@compute/numerics/buffers';
import { groupChunks } from '@compute/numerics/chunks';
import { dot, dotAt, entry, matrixOf, range, sum, type Matrix } from '@compute/numerics/linalg/matrix';
import { multiplyTransposed, sandwich } from '@compute/numerics/linalg/products';
import { factorise } from '@compute/numerics/linalg/semidefinite';
import { defineTask, type Runtime } from '@compute/numerics/runtime';
import { rankToleranceOf, type ClusterInverse } from '@compute/regression/fixed-effects/cluster-inverse';
import {
  bySquareForm,
  byWoodbury,
  clusterSystems,
  hasFewRows,
} from '@compute/regression/leave-out/cluster-system';
import { unidentifiedBy } from '@compute/regression/leave-out/least-norm';
import { shiftOf } from '@compute/regression/leave-out/refits';
import { UserError } from '@shared/errors';
import { asRows, partialCluster, PartialRefit } from './partial';
import type { Model, Subspace } from './space';

export interface ClusterProducts {
  inverse: ClusterInverse;
  columns: Float64Array[];
  /** Each column's sum of squares. */
  scales: number[];
  /** How many of the columns every model shares. */
  fixed: number;
  /** The most doubles that may be stored. */
  room: number;
  /** Cluster g's entries of a vector of errors are from offsets[g] up to offsets[g + 1]. */
  offsets: Int32Array;
  bounds: number[];
  /** Each cluster's products and then its R. Null where they would not fit, and are formed afresh in each pass. */
  stored: Float64Array | null;
}

type Reader = (cluster: number) => { products: Matrix; root: Matrix };

function computingReader({ inverse, columns, offsets }: ClusterProducts): Reader {
  const width = columns.length;
  const systemOf = clusterSystems(inverse, columns, 0);
  return (cluster) => {
    const { products, invertedProducts } = systemOf(cluster);
    if (!invertedProducts) {
      throw new UserError(
        'no-ccv',
        'With three or more large fixed effects this model has no CCV to search by. Remove one of them.',
      );
    }
    const scales = range(0, width).map((j) => entry(invertedProducts, j, j));
    const { lower } = factorise(invertedProducts, { scales, tolerance: 1e-14 });
    const rows = offsets[cluster + 1] - offsets[cluster];
    return { products, root: matrixOf(rows, width, (i, j) => entry(lower, j, i)) };
  };
}

function storedReader(
  { columns: { length: width }, offsets }: ClusterProducts,
  stored: Float64Array,
): Reader {
  const view = (from: number, rows: number): Matrix => ({
    rows,
    cols: width,
    data: stored.subarray(from * width, (from + rows) * width),
  });
  return (cluster) => {
    const from = cluster * width + offsets[cluster];
    return { products: view(from, width), root: view(from + width, offsets[cluster + 1] - offsets[cluster]) };
  };
}

const storeTask = defineTask(
  'store-products',
  (source: ClusterProducts & { stored: Float64Array }, chunk) => {
    const compute = computingReader(source);
    const placeOf = storedReader(source, source.stored);
    for (let cluster = source.bounds[chunk]; cluster < source.bounds[chunk + 1]; cluster++) {
      const { products, root } = compute(cluster);
      const place = placeOf(cluster);
      place.products.data.set(products.data);
      place.root.data.set(root.data);
    }
  },
);

const productWork = ({ inverse, columns }: ClusterProducts): number =>
  inverse.work + columns[0].length * columns.length ** 2;

export async function shareProducts(
  inverse: ClusterInverse,
  columns: Float64Array[],
  fixed: number,
  room: number,
  runtime: Runtime,
): Promise<ClusterProducts> {
  const { starts } = inverse.layout;
  const clusters = starts.length - 1;
  const width = columns.length;
  const offsets = sharedIntegers(clusters + 1);
  for (let g = 0; g < clusters; g++) offsets[g + 1] = offsets[g] + Math.min(width, starts[g + 1] - starts[g]);
  const scales = columns.map((column, j) => (j < width - 1 ? 1 : dot(column, column)));
  const source = {
    inverse,
    columns,
    scales,
    fixed,
    room,
    offsets,
    bounds: groupChunks(starts),
    stored: null,
  };
  const size = (clusters * width + offsets[clusters]) * width;
  if (size > room) return source;
  const storing = { ...source, stored: sharedDoubles(size) };
  await runtime.map(storeTask, storing, source.bounds.length - 1, {
    stage: 'Forming each cluster’s products',
    work: productWork(source),
  });
  return storing;
}

const readerOf = (source: ClusterProducts): Reader =>
  source.stored ? storedReader(source, source.stored) : computingReader(source);

interface PartialInput {
  source: ClusterProducts;
  frames: (Matrix | null)[];
  errors: Matrix;
}

/** Where it cannot refit a model, it leaves NaN as the cluster's first error. Returns each model's count of those. */
const partialTask = defineTask('partial-errors', ({ source, frames, errors }: PartialInput, chunk) => {
  const { bounds, offsets, inverse } = source;
  const read = readerOf(source);
  const scales = source.scales.slice(source.fixed);
  const refit = new PartialRefit(scales.length);
  const open = new Int32Array(frames.length);
  for (let cluster = bounds[chunk]; cluster < bounds[chunk + 1]; cluster++) {
    // Iterative refits give products that are too rough to factorise.
    const whole = inverse.kind === 'refit' ? null : read(cluster);
    const partial = whole && partialCluster(whole.products, whole.root, scales);
    for (let index = 0; index < frames.length; index++) {
      const frame = frames[index];
      const at = index * errors.cols + offsets[cluster];
      if (partial && frame && refit.writeErrors(partial, frame, errors.data, at)) continue;
      errors.data[at] = NaN;
      open[index]++;
    }
  }
  return open;
});

interface GeneralInput {
  source: ClusterProducts;
  /** Each with its row of `errors`. */
  subspaces: { index: number; subspace: Subspace }[];
  errors: Matrix;
  unidentified: Int32Array;
}

/** The refits that `partialTask` left open, in all of a model's columns. */
const generalTask = defineTask('candidate-errors', (input: GeneralInput, chunk) => {
  const { source, subspaces, errors, unidentified } = input;
  const { bounds, offsets } = source;
  const read = readerOf(source);
  const tolerance = rankToleranceOf(source.inverse);
  const width = source.columns.length;
  const miss = new Float64Array(width);
  for (let cluster = bounds[chunk]; cluster < bounds[chunk + 1]; cluster++) {
    const open = subspaces.filter(({ index }) => Number.isNaN(entry(errors, index, offsets[cluster])));
    if (open.length === 0) continue;
    const { products, root } = read(cluster);
    const rows = source.inverse.kind === 'refit' ? null : asRows(products, source.scales);
    open.forEach(({ index, subspace }) => {
      const { frame } = subspace;
      const size = frame.rows - 1;
      const system =
        rows && hasFewRows(rows.rows, size)
          ? byWoodbury(multiplyTransposed(rows, frame), size)
          : bySquareForm(sandwich(frame, products), null, null, size, tolerance);
      const free = system.nullSpace && unidentifiedBy(system.nullSpace, subspace);
      if (free) unidentified[index] = 1;
      const shift = shiftOf(system, free, subspace);
      for (let j = 0; j < width; j++) {
        let value = frame.data[size * width + j];
        for (let i = 0; i < size; i++) value -= shift[i] * frame.data[i * width + j];
        miss[j] = value;
      }
      const at = index * errors.cols + offsets[cluster];
      for (let i = 0; i < root.rows; i++) errors.data[at + i] = dotAt(root.data, i * width, miss, 0, width);
    });
  }
});

const generalWork = ({ columns }: ClusterProducts, refits: number): number =>
  refits * (2000 + columns.length ** 3);

/** Operations for one candidate's fit and refits, with the fixed columns partialled out. */
export function refitWork(source: ClusterProducts): number {
  const { inverse, offsets, columns, fixed } = source;
  const [clusters, width] = [offsets.length - 1, columns.length - fixed];
  if (inverse.kind === 'refit') return generalWork(source, clusters);
  return columns.length ** 3 + 200 * clusters + width ** 2 * Math.min(clusters * width, offsets[clusters]);
}

/**
 * A row of errors for each model, and a 1 for each that has an unidentified refit. `allow` is told the operations that
 * the general refits will take, and may refuse.
 */
export async function deleteClusterErrors(
  source: ClusterProducts,
  models: Model[],
  runtime: Runtime,
  allow?: (work: number) => void,
) {
  const { offsets, columns, bounds } = source;
  const cols = offsets[offsets.length - 1];
  const errors = { rows: models.length, cols, data: sharedDoubles(models.length * cols) };
  const unidentified = sharedIntegers(models.length);
  const options = (work: number) => ({
    stage: 'Cross-validating the candidates',
    work: work + (source.stored ? 0 : productWork(source)),
  });
  const counts = await runtime.map(
    partialTask,
    { source, frames: models.map(({ partial }) => partial), errors },
    bounds.length - 1,
    options(models.length * refitWork(source)),
  );
  const work = models.map((_, index) => generalWork(source, sum(counts.map((open) => open[index]))));
  allow?.(sum(work));
  const waiting = range(0, models.length).filter((index) => work[index] > 0);
  while (waiting.length > 0) {
    const batch = waiting.splice(0, Math.ceil(source.room / (2 * columns.length ** 2)));
    const subspaces = batch.map((index) => ({ index, subspace: models[index].subspace() }));
    const input = { source, subspaces, errors, unidentified };
    await runtime.map(generalTask, input, bounds.length - 1, options(sum(batch.map((index) => work[index]))));
  }
  return { errors, unidentified };
}

/** ũ_g'ũ_g for each cluster. */
export function clusterLosses({ offsets }: ClusterProducts, errors: Float64Array): Float64Array {
  const losses = new Float64Array(offsets.length - 1);
  for (let g = 0; g < losses.length; g++)
    losses[g] = dotAt(errors, offsets[g], errors, offsets[g], offsets[g + 1] - offsets[g]);
  return losses;
}
