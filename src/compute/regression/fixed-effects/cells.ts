// The equations of the other effects once the largest is swept out, held on cells in place of rows.
import type { Grouping } from '@compute/data/grouping';
import { sharedDoubles, sharedIntegers } from '@compute/numerics/buffers';
import type { LinearSystem } from '@compute/numerics/linalg/conjugate-gradients';

/** The levels of all such effects share one vector of unknowns, each effect's from its `offset`. */
export interface OtherEffect {
  codes: Int32Array;
  offset: number;
}

/**
 * A cell merges the rows that agree in every effect, and cells are grouped by their level of the largest effect. A
 * level with only one cell says nothing about the other effects and is left out. With worker and firm effects, for
 * example, an iteration then visits only the workers who change firm.
 */
export interface Cells {
  starts: Int32Array;
  weights: Float64Array;
  /** For each cell, its unknown in each of the other effects. */
  unknowns: Int32Array;
}

export function sumByCell(
  { starts, weights: totals }: Cells,
  cellOfRow: Int32Array,
  weights: Float64Array,
): void {
  totals.fill(0, 0, starts[starts.length - 1]);
  for (let i = 0; i < cellOfRow.length; i++) if (cellOfRow[i] >= 0) totals[cellOfRow[i]] += weights[i];
}

export const noCells = (): Cells => ({
  starts: new Int32Array(1),
  weights: new Float64Array(0),
  unknowns: new Int32Array(0),
});

/** Rows merge where they agree in `combined`. Without it, each is a cell. */
export function mergeCells(
  largest: Grouping,
  order: Int32Array | null,
  combined: Grouping | null,
  others: OtherEffect[],
  rowWeights: Float64Array | null,
  cellOfRow?: Int32Array,
): Cells {
  const rows = largest.codes.length;
  const starts = sharedIntegers(largest.ids.length + 1);
  const weights = sharedDoubles(rows);
  const unknowns = sharedIntegers(rows * others.length);
  const cellOf = new Int32Array(combined ? combined.ids.length : rows).fill(-1);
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
      key = combined ? combined.codes[row] : row;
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
export function sweptDiagonal(
  { starts, weights, unknowns }: Cells,
  width: number,
  size: number,
): Float64Array {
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

export function sweptOperator(cells: Cells, width: number): LinearSystem['apply'] {
  if (width === 1) return (x, out) => applySweptOne(cells, x, out);
  if (width > 2) return (x, out) => applySwept(cells, width, x, out);
  const { starts } = cells;
  let most = 0;
  for (let group = 1; group < starts.length; group++)
    most = Math.max(most, starts[group] - starts[group - 1]);
  const fits = new Float64Array(most);
  return (x, out) => applySweptTwo(cells, fits, x, out);
}
