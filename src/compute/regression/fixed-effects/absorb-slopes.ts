// Removes fixed effects of which some have varying slopes. As in absorb.ts, the largest effect is swept out exactly,
// and the others are solved for by conjugate gradients on what that leaves.
import { levelStarts, sortRows } from '@compute/data/grouping';
import {
  columnCount,
  sweepLevel,
  weightedBasis,
  type LevelBasis,
  type SlopedGrouping,
} from '@compute/data/level-basis';
import { gather, sharedDoubles } from '@compute/numerics/buffers';
import { conjugateGradients } from '@compute/numerics/linalg/conjugate-gradients';
import { dotAt, entry, type Matrix } from '@compute/numerics/linalg/matrix';
import { levelsOf, reordered, totalLevels, type Levels } from './layout';
import { areFewDummies, sweptProducts } from './swept-products';

/** Rows in an order in which each level of the largest effect is one run. */
interface Runs {
  starts: Int32Array;
  longest: number;
  weights: Float64Array | null;
  largest: LevelBasis;
  /** The columns of the other effects. They share one vector of unknowns, each set from its `offset`. */
  others: (Levels & { offset: number })[];
}

export interface SlopeAbsorber {
  weights: Float64Array | null;
  /** For each row of `sorted`, its place among the given rows. Null where those are in runs already. */
  order: Int32Array | null;
  sorted: Runs;
  preconditioner: Float64Array;
  /** D'WMD (see `applySwept`), where it is small enough to form. The iterations then make no pass over the rows. */
  products: Matrix | null;
}

/** `runsOf` gives the first row of each level of an effect, or null unless the rows of every level are adjacent. */
export function prepareSlopeAbsorber(
  effects: SlopedGrouping[],
  weights: Float64Array | null,
  runsOf: (effect: SlopedGrouping) => Int32Array | null,
): SlopeAbsorber {
  const bySize = effects.toSorted((a, b) => columnCount(b) - columnCount(a));
  const adjacent = runsOf(bySize[0]);
  const order = adjacent ? null : sortRows(bySize[0]);
  const [largest, ...rest] = order ? bySize.map((effect) => reordered(effect, order)) : bySize;
  const own = weights && order ? gather(weights, order) : weights;
  const starts = adjacent ?? levelStarts(largest);
  let longest = 0;
  for (let run = 1; run < starts.length; run++) longest = Math.max(longest, starts[run] - starts[run - 1]);
  let unknowns = 0;
  const others = rest
    .flatMap((effect) => levelsOf(effect, own))
    .map((levels) => ({ ...levels, offset: (unknowns += levels.count) - levels.count }));
  const sorted = { starts, longest, weights: own, largest: weightedBasis(largest, own), others };
  if (!areFewDummies(others))
    return { weights, order, sorted, preconditioner: preconditionerOf(sorted), products: null };
  const products = sweptProducts(others[0], largest.codes, sorted.largest, own, [0, largest.codes.length]);
  const preconditioner = new Float64Array(unknowns).map((_, j) =>
    reciprocalOf(entry(products, j, j), entry(products, unknowns, j)),
  );
  return { weights, order, sorted, preconditioner, products };
}

/** An unknown stays zero if the largest effect leaves less than this share of its column's sum of squares. */
const SWEPT_AWAY = 1e-11;

const reciprocalOf = (left: number, squares: number): number => (left > SWEPT_AWAY * squares ? 1 / left : 0);

/** The reciprocal of the diagonal of D'WMD (see `applySwept`). */
function preconditionerOf({ starts, weights, largest, others }: Runs): Float64Array {
  const size = totalLevels(others);
  const [squares, swept, along] = [0, 0, 0].map(() => new Float64Array(size));
  const directions = [...(largest.constant ? [null] : []), ...largest.columns];
  for (const { codes, values, offset } of others) {
    for (let i = 0; i < codes.length; i++)
      squares[offset + codes[i]] += (weights ? weights[i] : 1) * (values ? values[i] * values[i] : 1);
    for (const direction of directions) {
      for (let run = 0; run + 1 < starts.length; run++) {
        let length = direction ? 1 : 0;
        for (let i = starts[run]; i < starts[run + 1]; i++) {
          const weighted = (weights ? weights[i] : 1) * (direction ? direction[i] : 1);
          if (!direction) length += weighted;
          along[codes[i]] += values ? weighted * values[i] : weighted;
        }
        const reciprocal = length > 0 ? 1 / length : 0;
        for (let i = starts[run]; i < starts[run + 1]; i++) {
          swept[offset + codes[i]] += along[codes[i]] * along[codes[i]] * reciprocal;
          along[codes[i]] = 0;
        }
      }
    }
  }
  const result = sharedDoubles(size);
  for (let j = 0; j < size; j++) result[j] = reciprocalOf(squares[j] - swept[j], squares[j]);
  return result;
}

/** Adds Dx on the rows from `start` up to `end` to `out`, from `at`. */
function addFitted(
  { others }: Runs,
  x: Float64Array,
  start: number,
  end: number,
  out: Float64Array,
  at: number,
) {
  const shift = at - start;
  for (let e = 0; e < others.length; e++) {
    const { codes, values, offset } = others[e];
    if (values) for (let i = start; i < end; i++) out[i + shift] += values[i] * x[offset + codes[i]];
    else for (let i = start; i < end; i++) out[i + shift] += x[offset + codes[i]];
  }
}

/** out += D'Wv over the rows from `start` up to `end`, whose values lie in `v` from `at`. */
function addSums(runs: Runs, v: Float64Array, at: number, start: number, end: number, out: Float64Array) {
  const { others, weights } = runs;
  const shift = at - start;
  for (let e = 0; e < others.length; e++) {
    const { codes, values, offset } = others[e];
    if (!weights && !values) for (let i = start; i < end; i++) out[offset + codes[i]] += v[i + shift];
    else {
      for (let i = start; i < end; i++)
        out[offset + codes[i]] += (weights ? weights[i] : 1) * (values ? values[i] : 1) * v[i + shift];
    }
  }
}

/** out += D'WMDx, where D holds the other effects' columns, W the weights, and M sweeps out the largest effect. */
function applySwept(runs: Runs, x: Float64Array, out: Float64Array, fitted: Float64Array): void {
  const { starts, largest, weights } = runs;
  for (let run = 0; run + 1 < starts.length; run++) {
    const start = starts[run];
    const end = starts[run + 1];
    for (let i = 0; i < end - start; i++) fitted[i] = 0;
    addFitted(runs, x, start, end, fitted, 0);
    sweepLevel(largest, weights, start, end, fitted, 0);
    addSums(runs, fitted, 0, start, end, out);
  }
}

/** Sweeps out the largest effect and adds D'Wv to `totals`, level by level while its rows are in the cache. */
function sweepAndSum(runs: Runs, values: Float64Array, totals: Float64Array): void {
  const { starts, largest, weights } = runs;
  for (let run = 0; run + 1 < starts.length; run++) {
    sweepLevel(largest, weights, starts[run], starts[run + 1], values, starts[run]);
    addSums(runs, values, starts[run], starts[run], starts[run + 1], totals);
  }
}

function addAndSweep(runs: Runs, values: Float64Array, x: Float64Array): void {
  const { starts, largest, weights } = runs;
  for (let run = 0; run + 1 < starts.length; run++) {
    addFitted(runs, x, starts[run], starts[run + 1], values, starts[run]);
    sweepLevel(largest, weights, starts[run], starts[run + 1], values, starts[run]);
  }
}

function absorbSorted(
  { sorted, preconditioner, products }: SlopeAbsorber,
  values: Float64Array,
  tolerance: number,
) {
  const totals = new Float64Array(preconditioner.length);
  sweepAndSum(sorted, values, totals);
  if (sorted.others.length === 0) return true;
  const fitted = new Float64Array(sorted.longest);
  const apply = (x: Float64Array, out: Float64Array): void => {
    if (!products) return applySwept(sorted, x, out, fitted);
    for (let j = 0; j < x.length; j++) out[j] += dotAt(products.data, j * x.length, x, 0, x.length);
  };
  const { solution, converged } = conjugateGradients({ apply, preconditioner }, totals, tolerance);
  const negated = solution.map((value) => -value);
  addAndSweep(sorted, values, negated);
  return converged;
}

/** As `absorb`, with `tolerance` the squared residual of the normal equations at which to stop. */
export function absorbSlopes(absorber: SlopeAbsorber, values: Float64Array, tolerance: number): boolean {
  const { order } = absorber;
  if (!order) return absorbSorted(absorber, values, tolerance);
  const sorted = new Float64Array(order.length);
  for (let i = 0; i < order.length; i++) sorted[i] = values[order[i]];
  const converged = absorbSorted(absorber, sorted, tolerance);
  for (let i = 0; i < order.length; i++) values[order[i]] = sorted[i];
  return converged;
}
