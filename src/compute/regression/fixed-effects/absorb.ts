// Removes any number of fixed effects from a column. The largest effect is swept out exactly, and the others
// are solved for by conjugate gradients on what that leaves (the Schur complement).
import { intersect, largestOf, levelWeights, sortRows, type Grouping } from '@compute/data/grouping';
import { hasSlopes, type SlopedGrouping } from '@compute/data/level-basis';
import { sharedDoubles, sharedIntegers } from '@compute/numerics/buffers';
import { conjugateGradients } from '@compute/numerics/linalg/conjugate-gradients';
import { absorbSlopes, prepareSlopeAbsorber, type SlopeAbsorber } from './absorb-slopes';
import {
  mergeCells,
  noCells,
  sumByCell,
  sweptDiagonal,
  sweptOperator,
  type Cells,
  type OtherEffect,
} from './cells';

export type Absorber = PlainAbsorber | SlopeAbsorber;

interface PlainAbsorber {
  weights: Float64Array | null;
  largest: Int32Array;
  /** The first row of each level of the largest effect. Null unless the rows of every level are adjacent. */
  runs: Int32Array | null;
  /** One over the weight of each level of the largest effect, or zero if it has none. Empty for runs. */
  reciprocals: Float64Array;
  others: OtherEffect[];
  cells: Cells;
  preconditioner: Float64Array;
}

/** Whether, in a sample of the rows, hardly any has the same levels as the next. Merging those would not pay. */
function seldomRepeats(effects: Grouping[]): boolean {
  const rows = effects[0].codes.length;
  const step = Math.ceil(rows / 1000) | 1;
  let repeats = 0;
  for (let i = 1; i < rows; i += step)
    repeats += Number(effects.every(({ codes }) => codes[i] === codes[i - 1]));
  return repeats * step < rows / 100;
}

/** A row with zero weight takes no part in the fit, and `absorb` leaves it with its prediction error. */
export function prepareAbsorber(
  effects: SlopedGrouping[],
  weights: Float64Array | null,
  cellOfRow?: Int32Array,
): Absorber | null {
  if (effects.length === 0) return null;
  if (effects.some(hasSlopes)) return prepareSlopeAbsorber(effects, weights, runsOf);
  const largest = effects[largestOf(effects)];
  const rest = effects.toSpliced(effects.indexOf(largest), 1);
  let unknowns = 0;
  const others = rest.map(({ codes, ids }) => ({ codes, offset: (unknowns += ids.length) - ids.length }));
  const runs = runsOf(largest);
  const reciprocals = reciprocalsOf(runs ? new Float64Array(0) : levelWeights(largest, weights));
  const cells =
    rest.length > 0
      ? mergeCells(
          largest,
          runs ? null : sortRows(largest),
          runs && rest.length > 1 && seldomRepeats(effects) ? null : rest.reduce(intersect),
          others,
          weights,
          cellOfRow,
        )
      : noCells();
  const preconditioner = reciprocalsOf(sweptDiagonal(cells, others.length, unknowns));
  return { weights, largest: largest.codes, runs, reciprocals, others, cells, preconditioner };
}

/**
 * For positive weights that are changed in place, as in a likelihood's iterations. Each call of the result gives the
 * absorber for the weights as they then are, and spoils the one before. The cells are found only once.
 */
export function reweightedAbsorber(effects: SlopedGrouping[], weights: Float64Array): () => Absorber | null {
  const cellOfRow = new Int32Array(effects.length > 1 ? weights.length : 0);
  let absorber: Absorber | null = null;
  return () => {
    if (!absorber || 'sorted' in absorber) return (absorber = prepareAbsorber(effects, weights, cellOfRow));
    const { largest, reciprocals, cells, others, preconditioner } = absorber;
    if (!absorber.runs) addByLevel(reciprocals.fill(0), largest, weights, null);
    reciprocalsOf(reciprocals, reciprocals);
    sumByCell(cells, cellOfRow, weights);
    reciprocalsOf(sweptDiagonal(cells, others.length, preconditioner.length), preconditioner);
    return absorber;
  };
}

function reciprocalsOf(values: Float64Array, result = sharedDoubles(values.length)): Float64Array {
  for (let i = 0; i < values.length; i++) result[i] = values[i] > 0 ? 1 / values[i] : 0;
  return result;
}

export function runsOf({ codes, ids }: Grouping): Int32Array | null {
  const starts = sharedIntegers(ids.length + 1);
  let runs = 1;
  for (let i = 1; i < codes.length; i++) {
    if (codes[i] === codes[i - 1]) continue;
    if (runs === ids.length) return null;
    starts[runs++] = i;
  }
  starts[runs] = codes.length;
  return starts.subarray(0, runs + 1);
}

export function addByLevel(
  totals: Float64Array,
  codes: Int32Array,
  values: Float64Array,
  weights: Float64Array | null,
): void {
  if (weights) for (let i = 0; i < codes.length; i++) totals[codes[i]] += weights[i] * values[i];
  else for (let i = 0; i < codes.length; i++) totals[codes[i]] += values[i];
}

export function subtractByLevel(values: Float64Array, codes: Int32Array, effects: Float64Array): void {
  for (let i = 0; i < codes.length; i++) values[i] -= effects[codes[i]];
}

/** Where each level's rows are adjacent, it is summed and swept while it is still in the cache. */
export function sweepRuns(starts: Int32Array, values: Float64Array): void {
  for (let run = 0; run + 1 < starts.length; run++) {
    const start = starts[run];
    const end = starts[run + 1];
    let total = 0;
    for (let i = start; i < end; i++) total += values[i];
    const mean = total / (end - start);
    for (let i = start; i < end; i++) values[i] -= mean;
  }
}

function sweepWeightedRuns(starts: Int32Array, weights: Float64Array, values: Float64Array): void {
  for (let run = 0; run + 1 < starts.length; run++) {
    const start = starts[run];
    const end = starts[run + 1];
    let total = 0;
    let weight = 0;
    for (let i = start; i < end; i++) {
      total += weights[i] * values[i];
      weight += weights[i];
    }
    const mean = weight > 0 ? total / weight : 0;
    for (let i = start; i < end; i++) values[i] -= mean;
  }
}

function sweepLargest({ largest, runs, reciprocals, weights }: PlainAbsorber, values: Float64Array): void {
  if (runs) return weights ? sweepWeightedRuns(runs, weights, values) : sweepRuns(runs, values);
  const means = new Float64Array(reciprocals.length);
  addByLevel(means, largest, values, weights);
  for (let level = 0; level < means.length; level++) means[level] *= reciprocals[level];
  subtractByLevel(values, largest, means);
}

/** The squared residual of the normal equations, as a share of the column's sum of squares, at which to stop. */
const TOLERANCE = 1e-26;

/**
 * Replaces `values`, not yet scaled by √w, with their residuals. `squares` is their weighted sum of squares.
 * With a `reduction`, a rough solution will do: one that leaves this share of the first squared residual.
 * Returns whether the solution converged.
 */
export function absorb(absorber: Absorber, values: Float64Array, squares: number, reduction = 0): boolean {
  if ('sorted' in absorber) return absorbSlopes(absorber, values, TOLERANCE * squares);
  const { others, cells, preconditioner, weights } = absorber;
  sweepLargest(absorber, values);
  if (others.length === 0) return true;
  const totals = new Float64Array(preconditioner.length);
  for (const { codes, offset } of others) addByLevel(totals.subarray(offset), codes, values, weights);
  const apply = sweptOperator(cells, others.length);
  const rough =
    reduction && reduction * totals.reduce((sum, total, i) => sum + total ** 2 * preconditioner[i], 0);
  const tolerance = Math.max(TOLERANCE * squares, rough);
  const { solution, converged } = conjugateGradients({ apply, preconditioner }, totals, tolerance);
  for (const { codes, offset } of others) subtractByLevel(values, codes, solution.subarray(offset));
  sweepLargest(absorber, values);
  return converged;
}
