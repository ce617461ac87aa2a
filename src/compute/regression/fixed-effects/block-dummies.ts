// E is the matrix of dummies of the local and crossed effects on one block's rows, with the primary effect swept out
// (layout.ts defines these terms). E is never formed: nothing here is larger than rows × vectors or levels × levels.
import { vector, zeros, type Matrix } from '@compute/numerics/linalg/matrix';
import { slopedFits, slopedLeverages, slopedProducts, slopedSums, type BlockSlopes } from './block-slopes';
import { totalLevels, type EffectLayout, type Levels } from './layout';
import { addRunLeverages, subtractRunProducts } from './run-means';

export interface BlockDummies {
  rows: number;
  /** Null where the model has no weights. */
  weights: Float64Array | null;
  /** Bounds of the primary effect's levels; empty without one. */
  runs: number[];
  /** The number of local and crossed effects, and so of dummies that are one in each row. */
  width: number;
  /** For each effect and then each row, its column of E. The local effects' columns come first. */
  columns: Int32Array;
  localCount: number;
  /** For each column after the local ones, its index among all the crossed effects' levels. */
  crossedLevels: number[];
  /** Each column's weighted sum of squares, which for a dummy is its total weight. */
  totals: number[];
  /** Null unless some effect has varying slopes. */
  slopes: BlockSlopes | null;
}

/** Gives each row its column of E, adding to `levels` those that are new, and sums each column's weight. */
function readEffect(
  codes: Int32Array,
  offset: number,
  weights: Float64Array | null,
  columns: Int32Array,
  columnOf: Int32Array,
  levels: number[],
  sums: Float64Array,
): void {
  for (let i = 0; i < codes.length; i++) {
    const level = offset + codes[i];
    let column = columnOf[level];
    if (column < 0) sums[(column = columnOf[level] = levels.push(level) - 1)] = 0;
    sums[(columns[i] = column)] += weights ? weights[i] : 1;
  }
}

function runsIn(codes: Int32Array): number[] {
  const runs = [0];
  for (let i = 1; i < codes.length; i++) if (codes[i] !== codes[i - 1]) runs.push(i);
  runs.push(codes.length);
  return runs;
}

/** Returns a function from a block to its dummies, which are valid until its next call. */
export function blockReader({
  starts,
  weights,
  primary,
  primarySlopes,
  local,
  crossed,
}: EffectLayout): (block: number) => BlockDummies {
  const effects = [...local, ...crossed];
  const localLevels = totalLevels(local);
  const columnOf = new Int32Array(totalLevels(effects)).fill(-1);
  const sums = new Float64Array(columnOf.length);
  const hasSlopes = !!primarySlopes || effects.some(({ values }) => values);
  let columns = new Int32Array(0);
  return (block) => {
    const start = starts[block];
    const rows = starts[block + 1] - start;
    if (columns.length < rows * effects.length) columns = new Int32Array(2 * rows * effects.length);
    const levels: number[] = [];
    const own = weights && weights.subarray(start, start + rows);
    for (let e = 0, offset = 0; e < effects.length; offset += effects[e++].count)
      readEffect(
        effects[e].codes.subarray(start, start + rows),
        offset,
        own,
        columns.subarray(e * rows),
        columnOf,
        levels,
        sums,
      );
    const totals = levels.map((_, column) => sums[column]);
    for (const level of levels) columnOf[level] = -1;
    const crossedLevels = levels.filter((level) => level >= localLevels).map((level) => level - localLevels);
    const runs = primary ? runsIn(primary.subarray(start, start + rows)) : [];
    const localCount = levels.length - crossedLevels.length;
    const dummies: BlockDummies = {
      rows,
      weights: own,
      runs,
      width: effects.length,
      columns,
      localCount,
      crossedLevels,
      totals,
      slopes: null,
    };
    if (hasSlopes) addSlopes(dummies, effects, primarySlopes, primary, start);
    return dummies;
  };
}

function addSlopes(
  dummies: BlockDummies,
  effects: Levels[],
  primary: EffectLayout['primarySlopes'],
  codes: EffectLayout['primary'],
  start: number,
): void {
  const { rows, weights, columns, totals } = dummies;
  const entries = vector(rows * effects.length).fill(1);
  for (let e = 0; e < effects.length; e++) {
    const { values } = effects[e];
    if (!values) continue;
    for (let i = 0; i < rows; i++) totals[columns[e * rows + i]] = 0;
    for (let i = 0; i < rows; i++) {
      const value = (entries[e * rows + i] = values[start + i]);
      totals[columns[e * rows + i]] += (weights ? weights[i] : 1) * value * value;
    }
  }
  const own = primary?.columns.map((column) => column.subarray(start, start + rows)) ?? [];
  const plainRuns =
    codes && effects.every(({ values }) => !values) ? codes.subarray(start, start + rows) : null;
  dummies.slopes = {
    values: entries,
    plainRuns,
    primary: { constant: primary?.constant ?? true, columns: own },
  };
}

/** E'E */
export function dummyProducts(dummies: BlockDummies): Matrix {
  if (dummies.slopes) return slopedProducts(dummies, dummies.slopes);
  const { rows, weights, width, columns, totals } = dummies;
  const size = totals.length;
  const products = zeros(size, size);
  const { data } = products;
  totals.forEach((total, column) => (data[column * (size + 1)] = total));
  for (let e = 0; e < width; e++) {
    for (let f = 0; f < width; f++) {
      for (let i = 0; e !== f && i < rows; i++)
        data[columns[e * rows + i] * size + columns[f * rows + i]] += weights ? weights[i] : 1;
    }
  }
  subtractRunProducts(dummies, products);
  return products;
}

/** E'v for each v, which must be free of the primary effect already. */
export function dummySums(dummies: BlockDummies, vectors: Float64Array[]): Matrix {
  if (dummies.slopes) return slopedSums(dummies, dummies.slopes, vectors);
  const { rows, weights, width, columns, totals } = dummies;
  const sums = zeros(vectors.length, totals.length);
  const out = sums.data;
  const roots = weights?.map(Math.sqrt);
  vectors.forEach((values, v) => {
    const at = v * totals.length;
    for (let from = 0; from < width * rows; from += rows) {
      if (roots) for (let i = 0; i < rows; i++) out[at + columns[from + i]] += values[i] * roots[i];
      else for (let i = 0; i < rows; i++) out[at + columns[from + i]] += values[i];
    }
  });
  return sums;
}

/** E c for each row c. */
export function dummyFits(dummies: BlockDummies, coefficients: Matrix): Matrix {
  if (dummies.slopes) return slopedFits(dummies, dummies.slopes, coefficients);
  const { rows, weights, runs, width, columns } = dummies;
  const fits = zeros(coefficients.rows, rows);
  const { data } = fits;
  for (let v = 0; v < coefficients.rows; v++) {
    const at = v * rows;
    for (let e = 0; e < width; e++) {
      for (let i = 0; i < rows; i++)
        data[at + i] += coefficients.data[v * coefficients.cols + columns[e * rows + i]];
    }
    for (let run = 0; run + 1 < runs.length; run++) {
      let total = 0;
      let weight = 0;
      for (let i = runs[run]; i < runs[run + 1]; i++) {
        total += (weights ? weights[i] : 1) * data[at + i];
        weight += weights ? weights[i] : 1;
      }
      const mean = total / weight;
      for (let i = runs[run]; i < runs[run + 1]; i++) data[at + i] -= mean;
    }
    if (weights) for (let i = 0; i < rows; i++) data[at + i] *= Math.sqrt(weights[i]);
  }
  return fits;
}

/** Writes the diagonal of E C E', with C = `inner`, into `out`, and adds each row's leverage in the primary effect. */
export function dummyLeverages(dummies: BlockDummies, inner: Matrix, out: Float64Array): void {
  if (dummies.slopes) return slopedLeverages(dummies, dummies.slopes, inner, out);
  const { rows, weights, width, columns, totals } = dummies;
  const size = totals.length;
  const { data } = inner;
  for (let e = 0; e < width; e++) {
    for (let f = 0; f < width; f++) {
      for (let i = 0; i < rows; i++) out[i] += data[columns[e * rows + i] * size + columns[f * rows + i]];
    }
  }
  addRunLeverages(dummies, inner, out);
  if (weights) for (let i = 0; i < rows; i++) out[i] *= weights[i];
}
