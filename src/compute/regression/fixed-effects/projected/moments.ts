// From the probes to each row's leverage h = a + x + r. Its parts in the largest effect, a, and in the regressors, x,
// are exact, and leave S = 1 − a − x. The probes say how S divides between the other effects' r and the residual.
//
// A probe is constant within a cell, and so meets only a part T of S. With C the projection on the cells, U the
// regressors' basis and B its coordinates on the cells,
//   T = C_ii − a − 2 U_i·(CU)_i + U_i'B'B U_i.
// The squared fit has the mean r, and the squared residual the mean T − r. The rest of S is surely residual.
import { dot, rowsOf, type Matrix } from '@compute/numerics/linalg/matrix';
import { defineTask } from '@compute/numerics/runtime';
import { LEVERAGE_TOLERANCE } from '../../leave-out/rows';
import { leverageOdds, oddsVariance } from '../../projected-leverage';
import { LANES } from '../../two-way/laplacian';
import type { Batch } from './probes';

/** A row keeps the sums of p, m, pp, pm and mm, for its squared fit p and its squared residual m. */
export const MOMENTS = 5;
/** A residual with less than this share of S is the solver's error, and the row has leverage one. */
const NO_RESIDUAL = 1e-7;

export interface Rows {
  ofRow: Int32Array;
  weights: Float64Array | null;
  cellWeights: Float64Array;
  /** Each cell's leverage in the largest effect. */
  inLargest: Float64Array;
  basis: Float64Array[];
  sums: Float64Array;
  bounds: number[];
}

/** C_ii, the row's share of its cell's weight. */
const shareOf = ({ ofRow, weights, cellWeights }: Rows, row: number): number =>
  (weights ? weights[row] : 1) / cellWeights[ofRow[row]];

/** The largest effect fits the cell exactly, as it does a worker with one firm, so r is zero. */
const isSettled = ({ ofRow, inLargest }: Rows, row: number): boolean =>
  1 - inLargest[ofRow[row]] <= LEVERAGE_TOLERANCE;

/** Adds the probes to the sums one by one, so that the result is the same however many batches come at once. */
export const addProbesTask = defineTask(
  'add-probes',
  (input: Rows & { batches: Batch[]; along: Float64Array[] }, chunk) => {
    const { ofRow, basis, sums, bounds, batches, along } = input;
    const own = new Float64Array(basis.length);
    for (let row = bounds[chunk]; row < bounds[chunk + 1]; row++) {
      if (isSettled(input, row)) continue;
      const scale = Math.sqrt(shareOf(input, row));
      const from = LANES * ofRow[row];
      const at = MOMENTS * row;
      for (let j = 0; j < own.length; j++) own[j] = basis[j][row];
      for (let batch = 0; batch < along.length; batch++) {
        const { fits, residuals } = batches[batch];
        const coefficients = along[batch];
        for (let lane = 0; lane < LANES; lane++) {
          const fit = scale * fits[from + lane];
          let left = scale * residuals[from + lane];
          for (let j = 0; j < own.length; j++) left -= own[j] * coefficients[LANES * j + lane];
          const p = fit * fit;
          const m = left * left;
          sums[at] += p;
          sums[at + 1] += m;
          sums[at + 2] += p * p;
          sums[at + 3] += p * m;
          sums[at + 4] += m * m;
        }
      }
    }
  },
);

/** The shares of S that are residual: one whose reciprocal is nearly unbiased, and one whose reciprocal's square is. */
function residualShares(sums: Float64Array, met: number, projections: number): [number, number] {
  const [p, m, pp, pm, mm] = sums.map((total) => total / projections);
  // Moving this part of each squared fit to the residual makes their ratio that of r to S − r.
  const moved = 1 - met;
  const moments = {
    p: met * p,
    m: m + moved * p,
    pp: met * met * pp,
    pm: met * (pm + moved * pp),
    mm: mm + 2 * moved * pm + moved * moved * pp,
  };
  if (moments.p === 0) return [1, 1];
  if (moments.m < NO_RESIDUAL * moments.p) return [0, 0];
  const inflation = 1 + leverageOdds(moments, projections);
  return [1 / inflation, 1 / Math.sqrt(Math.max(1, inflation ** 2 - oddsVariance(moments, projections)))];
}

interface Finish extends Rows {
  /** B and B'B. */
  coordinates: Float64Array[];
  products: Matrix;
  projections: number;
  linear: Float64Array;
  squared: Float64Array;
}

/** Writes a + r, the leverage in the fixed effects. */
export const finishTask = defineTask('finish-leverages', (input: Finish, chunk) => {
  const { ofRow, inLargest, basis, coordinates, sums, bounds, projections, linear, squared } = input;
  const products = rowsOf(input.products);
  const own = new Float64Array(basis.length);
  for (let row = bounds[chunk]; row < bounds[chunk + 1]; row++) {
    const share = shareOf(input, row);
    const exact = (linear[row] = squared[row] = share * inLargest[ofRow[row]]);
    if (isSettled(input, row)) continue;
    for (let j = 0; j < own.length; j++) own[j] = basis[j][row];
    const open = 1 - exact - dot(own, own);
    if (open <= LEVERAGE_TOLERANCE) continue;
    let met = share - exact;
    for (let j = 0; j < own.length; j++)
      met += own[j] * (dot(products[j], own) - 2 * Math.sqrt(share) * coordinates[j][ofRow[row]]);
    const shares = residualShares(
      sums.subarray(MOMENTS * row, MOMENTS * (row + 1)),
      Math.min(1, Math.max(0, met / open)),
      projections,
    );
    linear[row] += open * (1 - shares[0]);
    squared[row] += open * (1 - shares[1]);
  }
});
