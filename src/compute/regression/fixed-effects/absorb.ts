// Removes any number of fixed effects from a column. The largest effect is swept out exactly, and the others
// are solved for by conjugate gradients on what that leaves (the Schur complement).
import { intersect, largestOf, levelWeights, sortRows, type Grouping } from '@compute/data/grouping';
import { hasSlopes, type SlopedGrouping } from '@compute/data/level-basis';
import { sharedDoubles, sharedIntegers } from '@compute/numerics/buffers';
import { conjugateGradients, type LinearSystem } from '@compute/numerics/linalg/conjugate-gradients';
import { absorbSlopes, prepareSlopeAbsorber, type SlopeAbsorber } from './absorb-slopes';

export type Absorber = PlainAbsorber | SlopeAbsorber;

interface PlainAbsorber {
  weights: Float64Array | null;
  largest: Int32Array;
  /** The first row of each level of the largest effect. Null unless the rows of every level are adjacent. */
  runs: Int32Array | null;
  /** One over the weight of each level of the largest effect, or zero if it has none. Empty for runs. */
  reciprocals: Float64Array;
  /** The other effects. Their levels share one vector of unknowns, each effect from its `offset`. */
  others: { codes: Int32Array; offset: number }[];
  cells: Cells;
  preconditioner: Float64Array;
}

/**
 * A cell merges the rows that agree in every effect, and cells are grouped by their level of the largest effect. A
 * level with only one cell says nothing about the other effects and is left out. With worker and firm effects, for
 * example, an iteration then visits only the workers who change firm.
 */
interface Cells {
  starts: Int32Array;
  weights: Float64Array;
  /** For each cell, its unknown in each of the other effects. */
  unknowns: Int32Array;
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
          rest.reduce(intersect),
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

function sumByCell({ starts, weights: totals }: Cells, cellOfRow: Int32Array, weights: Float64Array): void {
  totals.fill(0, 0, starts[starts.length - 1]);
  for (let i = 0; i < cellOfRow.length; i++) if (cellOfRow[i] >= 0) totals[cellOfRow[i]] += weights[i];
}

const noCells = (): Cells => ({
  starts: new Int32Array(1),
  weights: new Float64Array(0),
  unknowns: new Int32Array(0),
});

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

function mergeCells(
  largest: Grouping,
  order: Int32Array | null,
  combined: Grouping,
  others: PlainAbsorber['others'],
  rowWeights: Float64Array | null,
  cellOfRow?: Int32Array,
): Cells {
  const rows = largest.codes.length;
  const starts = sharedIntegers(largest.ids.length + 1);
  const weights = sharedDoubles(rows);
  const unknowns = sharedIntegers(rows * others.length);
  const cellOf = new Int32Array(combined.ids.length).fill(-1);
  let groups = 0;
  let count = 0;
  let key = 0;
  for (let at = 0; at < rows;) {
    const first = count;
    const start = at;
    for (const level = largest.codes[order ? order[at] : at]; at < rows; at++) {
      const row = order ? order[at] : at;
      if (largest.codes[row] !== level) break;
      const weight = rowWeights ? rowWeights[row] : 1;
      if (weight === 0) continue;
      key = combined.codes[row];
      if (cellOfRow) cellOfRow[row] = cellOf[key] >= first ? cellOf[key] : count;
      if (cellOf[key] >= first) {
        weights[cellOf[key]] += weight;
        continue;
      }
      for (let e = 0; e < others.length; e++)
        unknowns[count * others.length + e] = others[e].offset + others[e].codes[row];
      weights[(cellOf[key] = count++)] = weight;
    }
    if (count > first + 1) starts[++groups] = count;
    else if (count > first) {
      count = first;
      cellOf[key] = -1;
      for (let i = start; cellOfRow && i < at; i++) cellOfRow[order ? order[i] : i] = -1;
    }
  }
  return { starts: starts.subarray(0, groups + 1), weights, unknowns };
}

/**
 * The diagonal of D'WMD (see `applySwept`). An unknown's entry is Σ w (1 − w / total) over the levels of the largest
 * effect, where `total` is the weight of the level and w is the unknown's weight within it.
 */
function sweptDiagonal({ starts, weights, unknowns }: Cells, width: number, size: number): Float64Array {
  const diagonal = new Float64Array(size);
  const inGroup = new Float64Array(size);
  for (let group = 0; group + 1 < starts.length; group++) {
    let total = 0;
    for (let cell = starts[group]; cell < starts[group + 1]; cell++) {
      total += weights[cell];
      for (let e = 0; e < width; e++) inGroup[unknowns[cell * width + e]] += weights[cell];
    }
    for (let at = starts[group] * width; at < starts[group + 1] * width; at++) {
      const weight = inGroup[unknowns[at]];
      diagonal[unknowns[at]] += weight * (1 - weight / total);
      inGroup[unknowns[at]] = 0;
    }
  }
  return diagonal;
}

/** out += D'WMDx, where D holds the other effects' dummies, W the weights, and M sweeps out the largest effect. */
function applySwept(
  { starts, weights, unknowns }: Cells,
  width: number,
  x: Float64Array,
  out: Float64Array,
): void {
  for (let group = 0; group + 1 < starts.length; group++) {
    const end = starts[group + 1];
    let total = 0;
    let weight = 0;
    for (let cell = starts[group]; cell < end; cell++) {
      let fitted = x[unknowns[cell * width]];
      for (let e = 1; e < width; e++) fitted += x[unknowns[cell * width + e]];
      total += weights[cell] * fitted;
      weight += weights[cell];
    }
    const mean = total / weight;
    for (let cell = starts[group]; cell < end; cell++) {
      let fitted = x[unknowns[cell * width]] - mean;
      for (let e = 1; e < width; e++) fitted += x[unknowns[cell * width + e]];
      for (let e = 0; e < width; e++) out[unknowns[cell * width + e]] += weights[cell] * fitted;
    }
  }
}

/** The same for one other effect, the usual case, without the loops over effects. */
function applySweptOne({ starts, weights, unknowns }: Cells, x: Float64Array, out: Float64Array): void {
  for (let group = 0; group + 1 < starts.length; group++) {
    const start = starts[group];
    const end = starts[group + 1];
    let total = 0;
    let weight = 0;
    for (let cell = start; cell < end; cell++) {
      total += weights[cell] * x[unknowns[cell]];
      weight += weights[cell];
    }
    const mean = total / weight;
    for (let cell = start; cell < end; cell++)
      out[unknowns[cell]] += weights[cell] * (x[unknowns[cell]] - mean);
  }
}

/** The same for two other effects, as in a gravity model. `fits` has room for the cells of any one group. */
function applySweptTwo(
  { starts, weights, unknowns }: Cells,
  fits: Float64Array,
  x: Float64Array,
  out: Float64Array,
): void {
  for (let group = 0; group + 1 < starts.length; group++) {
    const start = starts[group];
    const end = starts[group + 1];
    let total = 0;
    let weight = 0;
    for (let cell = start; cell < end; cell++) {
      total += weights[cell] * (fits[cell - start] = x[unknowns[2 * cell]] + x[unknowns[2 * cell + 1]]);
      weight += weights[cell];
    }
    const mean = total / weight;
    for (let cell = start; cell < end; cell++) {
      const swept = weights[cell] * (fits[cell - start] - mean);
      out[unknowns[2 * cell]] += swept;
      out[unknowns[2 * cell + 1]] += swept;
    }
  }
}

function sweptOperator(cells: Cells, width: number): LinearSystem['apply'] {
  if (width === 1) return (x, out) => applySweptOne(cells, x, out);
  if (width > 2) return (x, out) => applySwept(cells, width, x, out);
  const { starts } = cells;
  let most = 0;
  for (let group = 1; group < starts.length; group++)
    most = Math.max(most, starts[group] - starts[group - 1]);
  const fits = new Float64Array(most);
  return (x, out) => applySweptTwo(cells, fits, x, out);
}

function addByLevel(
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
