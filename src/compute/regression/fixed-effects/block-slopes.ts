// The operations of block-dummies.ts for a block with varying slopes. A column of E then holds any values on its
// level's rows, and the primary effect spans several directions in each of its levels.
import { sweepLevel, type LevelBasis } from '@compute/data/level-basis';
import { rowRange, sum, vector, zeros, type Matrix } from '@compute/numerics/linalg/matrix';
import { multiply } from '@compute/numerics/linalg/products';
import type { BlockDummies } from './block-dummies';
import { areFewDummies, sweptProducts } from './swept-products';

export interface BlockSlopes {
  /** The entry of E that goes with each of the block's `columns`, before the primary effect is swept out. */
  values: Float64Array;
  /** On the block's rows. */
  primary: LevelBasis;
  /** The primary effect's codes on those rows, if it alone has slopes. */
  plainRuns: Int32Array | null;
}

/** From this many levels of the primary effect in a block, the kernels repay their set-up. */
const MANY_RUNS = 16;

const suitsKernels = ({ width, runs, columns, totals }: BlockDummies): boolean =>
  width === 1 && runs.length > MANY_RUNS && areFewDummies([{ codes: columns, count: totals.length }]);

/** One of the primary effect's orthonormal directions, q, in one of its levels. */
interface Direction {
  start: number;
  end: number;
  /** On the block's rows; valid from `start` up to `end`. */
  q: Float64Array;
  /** The columns that the level meets. */
  met: number[];
  /** For each of those, its weighted product with q. */
  along: Float64Array;
}

function forEachDirection(dummies: BlockDummies, slopes: BlockSlopes, visit: (direction: Direction) => void) {
  const { rows, weights, runs, width, columns, totals } = dummies;
  const { values, primary } = slopes;
  const [along, lastRun, flat] = [vector(totals.length), vector(totals.length), vector(rows)];
  const directions = primary.constant ? [flat, ...primary.columns] : primary.columns;
  for (let run = 1; run < runs.length; run++) {
    const [start, end] = [runs[run - 1], runs[run]];
    const met: number[] = [];
    let weight = 0;
    for (let i = start; i < end; i++) {
      weight += weights ? weights[i] : 1;
      for (let at = i; at < width * rows; at += rows) {
        if (lastRun[columns[at]] !== run) met.push(columns[at]);
        lastRun[columns[at]] = run;
      }
    }
    flat.fill(1 / Math.sqrt(weight), start, end);
    for (const q of directions) {
      for (let from = 0; from < width * rows; from += rows) {
        for (let i = start; i < end; i++)
          along[columns[from + i]] += (weights ? weights[i] : 1) * q[i] * values[from + i];
      }
      visit({ start, end, q, met, along });
      for (const column of met) along[column] = 0;
    }
  }
}

export function slopedProducts(dummies: BlockDummies, slopes: BlockSlopes): Matrix {
  const { rows, weights, width, columns, totals } = dummies;
  const { values, plainRuns, primary } = slopes;
  const size = totals.length;
  const dummySet = { codes: columns, count: size };
  if (plainRuns && suitsKernels(dummies))
    return rowRange(sweptProducts(dummySet, plainRuns, primary, weights, [0, rows]), 0, size);
  const products = zeros(size, size);
  const { data } = products;
  for (let e = 0; e < width * rows; e += rows) {
    for (let f = 0; f < width * rows; f += rows) {
      for (let i = 0; i < rows; i++)
        data[columns[e + i] * size + columns[f + i]] +=
          (weights ? weights[i] : 1) * values[e + i] * values[f + i];
    }
  }
  forEachDirection(dummies, slopes, ({ met, along }) => {
    for (let a = 0; a < met.length; a++) {
      const share = along[met[a]];
      for (let b = 0; b < met.length; b++) data[met[a] * size + met[b]] -= share * along[met[b]];
    }
  });
  return products;
}

export function slopedSums(dummies: BlockDummies, { values }: BlockSlopes, vectors: Float64Array[]): Matrix {
  const { rows, weights, width, columns, totals } = dummies;
  const sums = zeros(vectors.length, totals.length);
  const roots = weights?.map(Math.sqrt);
  vectors.forEach((own, v) => {
    const at = v * totals.length;
    for (let from = 0; from < width * rows; from += rows) {
      for (let i = 0; i < rows; i++)
        sums.data[at + columns[from + i]] += own[i] * values[from + i] * (roots ? roots[i] : 1);
    }
  });
  return sums;
}

export function slopedFits(dummies: BlockDummies, slopes: BlockSlopes, coefficients: Matrix): Matrix {
  const { rows, weights, runs, width, columns } = dummies;
  const fits = zeros(coefficients.rows, rows);
  const { data } = fits;
  for (let v = 0; v < coefficients.rows; v++) {
    const at = v * rows;
    for (let from = 0; from < width * rows; from += rows) {
      for (let i = 0; i < rows; i++)
        data[at + i] +=
          slopes.values[from + i] * coefficients.data[v * coefficients.cols + columns[from + i]];
    }
    for (let run = 0; run + 1 < runs.length; run++)
      sweepLevel(slopes.primary, weights, runs[run], runs[run + 1], data, at + runs[run]);
    if (weights) for (let i = 0; i < rows; i++) data[at + i] *= Math.sqrt(weights[i]);
  }
  return fits;
}

/**
 * A row of E is e − Σ_j q_j a_j, where e is the raw row and a_j holds the columns' products with direction j. So its
 * leverage is e'Ce + Σ_j q_j (q_j − 2 e'Ca_j + Σ_l q_l a_l'Ca_j), times its weight.
 */
export function slopedLeverages(
  dummies: BlockDummies,
  slopes: BlockSlopes,
  inner: Matrix,
  out: Float64Array,
) {
  const { rows, weights, width, columns, totals } = dummies;
  const { values } = slopes;
  const size = totals.length;
  const { data } = inner;
  for (let e = 0; e < width * rows; e += rows) {
    for (let f = 0; f < width * rows; f += rows) {
      for (let i = 0; i < rows; i++)
        out[i] += data[columns[e + i] * size + columns[f + i]] * values[e + i] * values[f + i];
    }
  }
  if (slopes.plainRuns && suitsKernels(dummies)) addDirectionsInBatches(dummies, slopes, inner, out);
  else addDirections(dummies, slopes, inner, out);
  if (weights) for (let i = 0; i < rows; i++) out[i] *= weights[i];
}

/** Adds one direction's terms on its level's rows, where `fitted` holds e'Ca_j. */
function addTerms(
  { primary }: BlockSlopes,
  weights: Float64Array | null,
  { start, end, q }: Pick<Direction, 'start' | 'end' | 'q'>,
  fitted: Float64Array,
  out: Float64Array,
): void {
  for (let i = start; i < end; i++) out[i] += q[i] * (q[i] - fitted[i]);
  // The sweep takes Σ_l q_l a_l'Ca_j from e'Ca_j.
  sweepLevel(primary, weights, start, end, fitted, start);
  for (let i = start; i < end; i++) out[i] -= q[i] * fitted[i];
}

const BATCH = 136;

/** For one set of plain dummies, whose products Ca_j are found for many levels at once. */
function addDirectionsInBatches(
  dummies: BlockDummies,
  slopes: BlockSlopes,
  inner: Matrix,
  out: Float64Array,
): void {
  const { rows, weights, runs, columns } = dummies;
  const [flat, fitted, batch] = [vector(rows), vector(rows), zeros(inner.rows, BATCH)];
  for (let run = 1; run < runs.length; run++) {
    const weight = weights ? sum(weights.subarray(runs[run - 1], runs[run])) : runs[run] - runs[run - 1];
    flat.fill(1 / Math.sqrt(weight), runs[run - 1], runs[run]);
  }
  for (const q of slopes.primary.constant ? [flat, ...slopes.primary.columns] : slopes.primary.columns) {
    for (let first = 0; first + 1 < runs.length; first += BATCH) {
      const count = Math.min(BATCH, runs.length - 1 - first);
      batch.data.fill(0);
      for (let at = 0; at < count; at++)
        for (let i = runs[first + at]; i < runs[first + at + 1]; i++)
          batch.data[columns[i] * BATCH + at] += (weights ? weights[i] : 1) * q[i];
      const images = multiply(inner, batch).data;
      for (let at = 0; at < count; at++) {
        const direction = { start: runs[first + at], end: runs[first + at + 1], q };
        for (let i = direction.start; i < direction.end; i++) fitted[i] = images[columns[i] * BATCH + at];
        addTerms(slopes, weights, direction, fitted, out);
      }
    }
  }
}

function addDirections(
  dummies: BlockDummies,
  slopes: BlockSlopes,
  { data, cols: size }: Matrix,
  out: Float64Array,
): void {
  const { rows, weights, width, columns } = dummies;
  const { values } = slopes;
  const [image, fitted] = [vector(size), vector(rows)];
  forEachDirection(dummies, slopes, (direction) => {
    const { start, end, met, along } = direction;
    for (let a = 0; a < met.length; a++) {
      let total = 0;
      for (let b = 0; b < met.length; b++) total += data[met[a] * size + met[b]] * along[met[b]];
      image[met[a]] = total;
    }
    for (let i = start; i < end; i++) {
      fitted[i] = 0;
      for (let at = i; at < width * rows; at += rows) fitted[i] += values[at] * image[columns[at]];
    }
    addTerms(slopes, weights, direction, fitted, out);
  });
}
