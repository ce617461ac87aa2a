// A probe is a random sign for each cell. Without its part in the largest effect, it is split into what the other
// effects fit and what they leave.
import { hasSlopes } from '@compute/data/level-basis';
import { randomBits } from '@compute/numerics/random';
import { defineTask } from '@compute/numerics/runtime';
import { UserError } from '@shared/errors';
import { LANES, laplacianOf, solveLanes, type Laplacian } from '../../two-way/laplacian';
import { matchesOf, moversOf } from '../../two-way/matches';
import { absorb, prepareAbsorber, type Absorber } from '../absorb';
import { absorbSlopes } from '../absorb-slopes';
import type { Cells } from './cells';

/** The seed. It is the same for every model, so that models on the same rows share their draws. */
const KEY = 0x2545f491;
/** Tighter than the projections' error calls for, so that a row of leverage one stands out from all others. */
const TOLERANCE = 1e-8;

export interface Solver {
  weights: Float64Array;
  largest: Absorber;
  /** Two effects without slopes are solved for `LANES` probes at once, and any others one probe at a time. */
  rest: { laplacian: Laplacian; firms: Int32Array } | { absorber: Absorber };
}

export const solvesInLanes = (effects: Cells['effects']): boolean =>
  effects.length === 2 && !effects.some(hasSlopes);

export function solverOf({ effects, weights }: Cells): Solver {
  const absorberOf = (some: Cells['effects']) => prepareAbsorber(some, weights) as Absorber;
  const largest = absorberOf(effects.slice(0, 1));
  if (!solvesInLanes(effects)) return { weights, largest, rest: { absorber: absorberOf(effects) } };
  // The cells are the matches, and in the same order.
  const laplacian = laplacianOf(moversOf({ ...matchesOf(effects[0], effects[1]), sizes: weights }));
  return { weights, largest, rest: { laplacian, firms: effects[1].codes } };
}

/** `LANES` probes, side by side for each cell, and scaled by √W. Single precision holds the digits that matter. */
export interface Batch {
  fits: Float32Array;
  residuals: Float32Array;
}

export function emptyBatch(cells: number): Batch {
  const [fits, residuals] = [0, 1].map(() => new Float32Array(new SharedArrayBuffer(4 * LANES * cells)));
  return { fits, residuals };
}

const signIn = (signs: number, lane: number): number => ((signs >> lane) & 1) * 2 - 1;

/** The probe less its part in the largest effect, not scaled by √W. */
function drawSwept({ weights, largest }: Solver, signs: Uint8Array, lane: number, out: Float64Array) {
  for (let cell = 0; cell < out.length; cell++)
    out[cell] = signIn(signs[cell], lane) / Math.sqrt(weights[cell]);
  absorb(largest, out, out.length);
}

/** Gives a function that writes into `out` what the other effects fit of one lane's swept probe. */
function fitterOf(solver: Solver, signs: Uint8Array) {
  const { weights, largest, rest } = solver;
  const count = weights.length;
  if ('absorber' in rest) {
    const { absorber } = rest;
    return (swept: Float64Array, _lane: number, out: Float64Array): void => {
      out.set(swept);
      const converged =
        'sorted' in absorber
          ? absorbSlopes(absorber, out, TOLERANCE ** 2 * count)
          : absorb(absorber, out, count, TOLERANCE ** 2);
      if (!converged) throw notSolved();
      for (let cell = 0; cell < count; cell++) out[cell] = swept[cell] - out[cell];
    };
  }
  const { laplacian, firms } = rest;
  const totals = new Float64Array(LANES * laplacian.firmCount);
  const probe = new Float64Array(count);
  for (let lane = 0; lane < LANES; lane++) {
    drawSwept(solver, signs, lane, probe);
    for (let cell = 0; cell < count; cell++)
      totals[LANES * firms[cell] + lane] += weights[cell] * probe[cell];
  }
  const solved = solveLanes(laplacian, totals, TOLERANCE).slice();
  return (_swept: Float64Array, lane: number, out: Float64Array): void => {
    for (let cell = 0; cell < count; cell++) out[cell] = solved[LANES * firms[cell] + lane];
    absorb(largest, out, count);
  };
}

const notSolved = (): UserError =>
  new UserError(
    'not-converged',
    'The fixed effects are so barely connected that their leverages could not be found. Remove an effect, or combine its small levels.',
  );

/** B's for each probe s, with the lanes of a regressor side by side. */
function alongRegressors(coordinates: Float64Array[], signs: Uint8Array): Float64Array {
  const along = new Float64Array(LANES * coordinates.length);
  const bySigns = new Float64Array(2 ** LANES);
  coordinates.forEach((column, j) => {
    bySigns.fill(0);
    for (let cell = 0; cell < column.length; cell++) bySigns[signs[cell]] += column[cell];
    bySigns.forEach((total, pattern) => {
      for (let lane = 0; lane < LANES; lane++) along[LANES * j + lane] += signIn(pattern, lane) * total;
    });
  });
  return along;
}

interface Input {
  solver: Solver;
  coordinates: Float64Array[];
  batches: Batch[];
  /** The number of the first of them among all batches. */
  first: number;
}

/** Fills one of the batches, and gives its probes' coefficients on the regressors' basis. */
export const probeTask = defineTask(
  'split-probes',
  ({ solver, coordinates, batches, first }: Input, index) => {
    const { weights } = solver;
    const { fits, residuals } = batches[index];
    const signs = new Uint8Array(weights.length).map((_, cell) => randomBits(KEY, cell, first + index));
    const findFit = fitterOf(solver, signs);
    const [swept, fit] = [0, 1].map(() => new Float64Array(weights.length));
    for (let lane = 0; lane < LANES; lane++) {
      drawSwept(solver, signs, lane, swept);
      findFit(swept, lane, fit);
      for (let cell = 0; cell < fit.length; cell++) {
        const scale = Math.sqrt(weights[cell]);
        fits[LANES * cell + lane] = scale * fit[cell];
        residuals[LANES * cell + lane] = scale * (swept[cell] - fit[cell]);
      }
    }
    return alongRegressors(coordinates, signs);
  },
);
