import type { LevelBasis } from '@compute/data/level-basis';
import { addTo, rowsOf, zeros, type Matrix } from '@compute/numerics/linalg/matrix';
import { crossProducts } from '@compute/numerics/linalg/products';
import type { Levels } from './layout';

/** With more levels, the zeros that `sweptProducts` multiplies cost more than its kernel saves. */
const FEW_LEVELS = 100;
/** Not a power of two, which would put all the rows of a batch in the same sets of the cache. */
const BATCH = 264;

/** Whether these are one set of dummies with few levels, such as period effects. */
export const areFewDummies = (sets: Levels[]): boolean =>
  sets.length === 1 && !sets[0].values && sets[0].count <= FEW_LEVELS;

/**
 * D'WMD over the rows from `start` up to `end`, for dummies D and the sweep M of an effect whose levels, `runs`, are
 * each adjacent. An extra row holds each dummy's weight.
 */
export function sweptProducts(
  { codes, count }: Levels,
  runs: Int32Array,
  { constant, columns }: LevelBasis,
  weights: Float64Array | null,
  [start, end]: [number, number],
): Matrix {
  const result = zeros(count + 1, count);
  const totals = result.data.subarray(count * count);
  // Each column holds the dummies' products with one direction that a level of the swept effect spans.
  const batch = zeros(count, BATCH);
  const vectors = rowsOf(batch);
  const width = Number(constant) + columns.length;
  for (let from = start; from < end;) {
    let used = 0;
    for (; from < end && used + width <= BATCH; used += width) {
      const to = endOfRun(runs, from, end);
      const weight = addWeights(totals, codes, weights, from, to);
      if (constant)
        addDirection(batch.data, used, codes, weights, weight > 0 ? 1 / Math.sqrt(weight) : 0, from, to);
      for (let j = 0; j < columns.length; j++)
        addDirection(batch.data, used + Number(constant) + j, codes, weights, columns[j], from, to);
      from = to;
    }
    addTo(result.data.subarray(0, count * count), crossProducts(vectors, 0, used).data, -1);
    batch.data.fill(0);
  }
  for (let level = 0; level < count; level++) result.data[level * count + level] += totals[level];
  return result;
}

function endOfRun(codes: Int32Array, start: number, end: number): number {
  let at = start + 1;
  while (at < end && codes[at] === codes[start]) at++;
  return at;
}

/** Returns their total. */
function addWeights(
  totals: Float64Array,
  codes: Int32Array,
  weights: Float64Array | null,
  from: number,
  to: number,
): number {
  let total = 0;
  for (let i = from; i < to; i++) {
    const weight = weights ? weights[i] : 1;
    totals[codes[i]] += weight;
    total += weight;
  }
  return total;
}

function addDirection(
  batch: Float64Array,
  place: number,
  codes: Int32Array,
  weights: Float64Array | null,
  direction: Float64Array | number,
  from: number,
  to: number,
): void {
  if (typeof direction === 'number')
    for (let i = from; i < to; i++) batch[codes[i] * BATCH + place] += (weights ? weights[i] : 1) * direction;
  else
    for (let i = from; i < to; i++)
      batch[codes[i] * BATCH + place] += (weights ? weights[i] : 1) * direction[i];
}
