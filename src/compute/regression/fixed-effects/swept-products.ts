import type { LevelBasis } from '@compute/data/level-basis';
import { addTo, rowsOf, zeros, type Matrix } from '@compute/numerics/linalg/matrix';
import { crossProducts } from '@compute/numerics/linalg/products';
import type { Levels } from './layout';

/** With more levels, the zeros that `sweptProducts` multiplies cost more than its kernel saves. */
const FEW_LEVELS = 100;
const BATCH = 256;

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
  const { data } = batch;
  let used = 0;
  const flush = (): void => {
    addTo(result.data.subarray(0, count * count), crossProducts(rowsOf(batch), 0, used).data, -1);
    data.fill(0);
    used = 0;
  };
  for (let from = start, to = start; from < end; from = to) {
    let weight = 0;
    for (; to < end && runs[to] === runs[from]; to++) {
      weight += weights ? weights[to] : 1;
      totals[codes[to]] += weights ? weights[to] : 1;
    }
    if (used + columns.length >= BATCH) flush();
    const flat = weight > 0 ? 1 / Math.sqrt(weight) : 0;
    for (let j = constant ? -1 : 0; j < columns.length; j++) {
      const column = j < 0 ? null : columns[j];
      const at = used++;
      for (let i = from; i < to; i++)
        data[codes[i] * BATCH + at] += (weights ? weights[i] : 1) * (column ? column[i] : flat);
    }
  }
  flush();
  for (let level = 0; level < count; level++) result.data[level * count + level] += totals[level];
  return result;
}
