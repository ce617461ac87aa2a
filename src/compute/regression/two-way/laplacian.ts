// Sweeping out the workers leaves the Laplacian L = Σ_m n_m d_m d_m' over the firms. Here n_m is the number of rows of
// match m, and d_m is the dummy of its firm less the shares p_w that the firms have of its worker's rows.
import { sharedDoubles } from '@compute/numerics/buffers';
import { kernels, scratch } from '@compute/numerics/kernels/index';
import { share, sum, transpose, zeros, type Matrix } from '@compute/numerics/linalg/matrix';
import { gram } from '@compute/numerics/linalg/products';
import { factorise, whitener } from '@compute/numerics/linalg/semidefinite';
import { UserError } from '@shared/errors';
import { rowsOfWorker, type Matches } from './matches';

/** How many systems are solved at once. A vector over the firms holds that many values for each, side by side. */
export const LANES = 8;
const MAX_STEPS = 20_000;

export interface Laplacian extends Matches {
  /** The reciprocal of L's diagonal. */
  scales: Float64Array;
}

export function laplacianOf(movers: Matches): Laplacian {
  const { starts, firms, sizes, firmCount } = movers;
  const scales = sharedDoubles(firmCount);
  for (let mover = 0; mover + 1 < starts.length; mover++) {
    const rows = rowsOfWorker(movers, mover);
    for (let m = starts[mover]; m < starts[mover + 1]; m++)
      scales[firms[m]] += sizes[m] * (1 - sizes[m] / rows);
  }
  scales.forEach((value, firm) => (scales[firm] = value > 0 ? 1 / value : 0));
  return { starts, firms, sizes, firmCount, scales };
}

/** Copies L into the kernels' memory, beside four vectors and three sets of a figure for each lane. Places are in doubles. */
function install({ starts, firms, sizes, scales, firmCount }: Laplacian) {
  let used = 0;
  const take = (length: number): number =>
    (used += LANES * Math.ceil(length / LANES)) - LANES * Math.ceil(length / LANES);
  const [steps, carries, sums] = [0, 1, 2].map(() => take(LANES));
  const [solution, residual, direction, image] = [0, 1, 2, 3].map(() => take(LANES * firmCount));
  const vectorsEnd = used;
  const at = {
    scales: take(firmCount),
    sizes: take(sizes.length),
    firms: take(firms.length / 2),
    starts: take(starts.length / 2),
  };
  const heap = scratch(used).fill(0, 0, vectorsEnd);
  heap.set(scales, at.scales);
  heap.set(sizes, at.sizes);
  new Int32Array(heap.buffer, 8 * at.firms).set(firms);
  new Int32Array(heap.buffer, 8 * at.starts).set(starts);
  return { heap, ...at, steps, carries, sums, solution, residual, direction, image };
}

/**
 * Some x with L x = b in each lane, by preconditioned conjugate gradients. Each b must sum to zero. A lane stops once
 * its residual is `tolerance` of what it was. The result is valid until the kernels are next used.
 */
export function solveLanes(laplacian: Laplacian, b: Float64Array, tolerance: number): Float64Array {
  const { heap, ...places } = install(laplacian);
  const at = Object.fromEntries(
    Object.entries(places).map(([name, place]) => [name, 8 * place]),
  ) as typeof places;
  const [steps, carries, sums] = [places.steps, places.carries, places.sums].map((from) =>
    heap.subarray(from, from + LANES),
  );
  const count = laplacian.firmCount;
  const simd = kernels();
  const reduce = () => simd.reduceLanes(at.residual, at.image, at.scales, count, at.steps, at.sums);
  const advance = () =>
    simd.advanceLanes(at.solution, at.direction, at.residual, at.scales, count, at.steps, at.carries);

  heap.set(b, places.residual);
  reduce();
  advance();
  const sizes = sums.slice();
  const goals = sizes.map((size) => size * tolerance ** 2);
  const isOpen = (lane: number): boolean => sizes[lane] > goals[lane];
  for (let step = 0; sizes.some((_, lane) => isOpen(lane)); step++) {
    simd.sweepLanes(at.starts, laplacian.starts.length - 1, at.firms, at.sizes, at.direction, at.image);
    simd.dotLanes(at.direction, at.image, count, at.sums);
    if (step === MAX_STEPS || sums.some((curvature, lane) => isOpen(lane) && !(curvature > 0)))
      throw barelyConnected();
    steps.forEach((_, lane) => (steps[lane] = isOpen(lane) ? sizes[lane] / sums[lane] : 0));
    reduce();
    carries.forEach((_, lane) => (carries[lane] = isOpen(lane) ? sums[lane] / sizes[lane] : 0));
    advance();
    sizes.set(sums);
  }
  return heap.subarray(places.solution, places.solution + LANES * count);
}

const barelyConnected = (): UserError =>
  new UserError(
    'not-converged',
    'The two effects are so barely connected that they could not be solved for. Keep the levels with more movers, or combine small ones.',
  );

/** Makes each lane of b sum to zero, by taking from each firm in proportion to its size. This is C'b for the C below. */
export function balanceLanes(b: Float64Array, sizes: Float64Array): Float64Array {
  const totals = new Float64Array(LANES);
  const rows = sum(sizes);
  for (let at = 0; at < b.length; at++) totals[at % LANES] += b[at];
  for (let at = 0; at < b.length; at++) b[at] -= (totals[at % LANES] * sizes[Math.floor(at / LANES)]) / rows;
  return b;
}

/** C x: gives each lane a mean of zero over the rows. */
export function centreLanes(x: Float64Array, sizes: Float64Array): Float64Array {
  const totals = new Float64Array(LANES);
  const rows = sum(sizes);
  for (let at = 0; at < x.length; at++) totals[at % LANES] += x[at] * sizes[Math.floor(at / LANES)];
  for (let at = 0; at < x.length; at++) x[at] -= totals[at % LANES] / rows;
  return x;
}

/** Rounding leaves a little of b outside the range of L, so a tighter tolerance might never be met. */
const PRECISE = 1e-11;

/** K b for each b, with K = C L⁺ C' the inverse that gives firm effects a mean of zero over the rows. */
export function solvePrecisely(
  laplacian: Laplacian,
  sizes: Float64Array,
  vectors: Float64Array[],
): Float64Array[] {
  const solutions: Float64Array[] = [];
  for (let first = 0; first < vectors.length; first += LANES) {
    const some = vectors.slice(first, first + LANES);
    const b = new Float64Array(LANES * sizes.length);
    some.forEach((vector, lane) => vector.forEach((value, firm) => (b[LANES * firm + lane] = value)));
    // Balancing twice takes away the rounding of the first time, which matters where b was nearly all imbalance.
    const x = centreLanes(solveLanes(laplacian, balanceLanes(balanceLanes(b, sizes), sizes), PRECISE), sizes);
    solutions.push(...some.map((_, lane) => sizes.map((_, firm) => x[LANES * firm + lane])));
  }
  return solutions;
}

/** K itself. The firms must be connected. */
export function denseInverse(movers: Matches, sizes: Float64Array): Matrix {
  const { starts, firms, firmCount: count } = movers;
  const matrix = zeros(count, count);
  for (let mover = 0; mover + 1 < starts.length; mover++) {
    const rows = rowsOfWorker(movers, mover);
    for (let a = starts[mover]; a < starts[mover + 1]; a++) {
      matrix.data[firms[a] * (count + 1)] += movers.sizes[a];
      for (let b = starts[mover]; b < starts[mover + 1]; b++)
        matrix.data[firms[a] * count + firms[b]] -= (movers.sizes[a] * movers.sizes[b]) / rows;
    }
  }
  // Tying one firm to zero makes the matrix invertible, and the centring below undoes that.
  const scales = sizes.map((_, firm) => matrix.data[firm * (count + 1)]);
  const anchor = scales.indexOf(scales.reduce((a, b) => Math.max(a, b)));
  matrix.data[anchor * (count + 1)] *= 2;
  const factor = factorise(matrix, { scales, tolerance: 1e-13 });
  if (factor.pivots.length < count) throw barelyConnected();
  const root = whitener(factor);
  const rows = sum(sizes);
  for (let from = 0; from < root.data.length; from += count) {
    let mean = 0;
    for (let firm = 0; firm < count; firm++) mean += (root.data[from + firm] * sizes[firm]) / rows;
    for (let firm = 0; firm < count; firm++) root.data[from + firm] -= mean;
  }
  return share(gram(transpose(root)));
}
