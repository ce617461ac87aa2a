// What sweeping out the primary effect does to a block's dummies E: it takes from each row the mean m of its run.
// Where a run meets most of the columns, as a unit does the years, the means are dense and go through the kernels.
import { addTo, rowsOf, vector, zeros, type Matrix } from '@compute/numerics/linalg/matrix';
import { crossProducts, multiply } from '@compute/numerics/linalg/products';
import type { BlockDummies } from './block-dummies';

/** Runs taken at a time. A power of two would put a run's entries in the same sets of the cache. */
const GROUP = 136;

function hasDenseMeans({ rows, runs, width, totals }: BlockDummies): boolean {
  const count = runs.length - 1;
  return count >= 16 && totals.length <= 512 && totals.length * count <= 3 * width * rows;
}

function weightOf(weights: Float64Array, start: number, end: number): number {
  let total = 0;
  for (let i = start; i < end; i++) total += weights[i];
  return total;
}

/** Adds `factor` times a run's total in each column of E to column `at` of the sums. */
function addTotals(
  { rows, weights, runs, width, columns }: BlockDummies,
  run: number,
  factor: number,
  { data: sums, cols: stride }: Matrix,
  at: number,
): void {
  const start = runs[run];
  const end = runs[run + 1];
  for (let from = 0; from < width * rows; from += rows)
    for (let i = start; i < end; i++)
      sums[columns[from + i] * stride + at] += weights ? factor * weights[i] : factor;
}

/** Calls `visit` for each group of runs, with their totals over their weight or its root, a row for each column of E. */
function forEachGroup(
  dummies: BlockDummies,
  over: 'weight' | 'root',
  visit: (first: number, count: number, scaled: Matrix, weights: Float64Array) => void,
): void {
  const { runs, weights } = dummies;
  const scaled = zeros(dummies.totals.length, Math.min(GROUP, runs.length - 1));
  const runWeights = vector(scaled.cols);
  for (let first = 0; first + 1 < runs.length; first += GROUP) {
    const count = Math.min(GROUP, runs.length - 1 - first);
    scaled.data.fill(0);
    for (let at = 0, run = first; at < count; at++, run++) {
      const weight = (runWeights[at] = weights
        ? weightOf(weights, runs[run], runs[run + 1])
        : runs[run + 1] - runs[run]);
      addTotals(dummies, run, 1 / (over === 'root' ? Math.sqrt(weight) : weight), scaled, at);
    }
    visit(first, count, scaled, runWeights);
  }
}

/** Calls `visit` for each run, with its weight, the columns that it meets and its weighted means. */
function forEachRun(
  dummies: BlockDummies,
  visit: (run: number, weight: number, met: number[], means: Float64Array) => void,
): void {
  const { rows, weights, runs, width, columns, totals } = dummies;
  const means = vector(totals.length);
  for (let run = 0; run + 1 < runs.length; run++) {
    const met: number[] = [];
    let weight = 0;
    for (let i = runs[run]; i < runs[run + 1]; i++) {
      const rowWeight = weights ? weights[i] : 1;
      weight += rowWeight;
      for (let e = 0; e < width; e++) {
        const column = columns[e * rows + i];
        if (means[column] === 0) met.push(column);
        means[column] += rowWeight;
      }
    }
    for (const column of met) means[column] /= weight;
    visit(run, weight, met, means);
    for (const column of met) means[column] = 0;
  }
}

/** Takes Σ weight × m m' from the products of the raw dummies. */
export function subtractRunProducts(dummies: BlockDummies, { data, cols: size }: Matrix): void {
  if (hasDenseMeans(dummies))
    return forEachGroup(dummies, 'root', (_, count, scaled) =>
      addTo(data, crossProducts(rowsOf(scaled), 0, count).data, -1),
    );
  forEachRun(dummies, (_, weight, met, means) => {
    for (let a = 0; a < met.length; a++) {
      const share = weight * means[met[a]];
      for (let b = 0; b < met.length; b++) data[met[a] * size + met[b]] -= share * means[met[b]];
    }
  });
}

/** Adds to each row of a run: `constant`, less twice the entries of Cm, which lie `stride` apart, in its columns. */
function addToRun(
  { rows, runs, width, columns }: BlockDummies,
  run: number,
  constant: number,
  image: Float64Array,
  at: number,
  stride: number,
  out: Float64Array,
): void {
  for (let i = runs[run]; i < runs[run + 1]; i++) {
    let added = constant;
    for (let e = 0; e < width; e++) added -= 2 * image[at + stride * columns[e * rows + i]];
    out[i] += added;
  }
}

/**
 * For a row e of the raw dummies, (e − m)'C(e − m) = e'Ce − 2 e'Cm + m'Cm. This adds the last two terms, and one over
 * the run's weight.
 */
export function addRunLeverages(dummies: BlockDummies, inner: Matrix, out: Float64Array): void {
  const { data, cols: size } = inner;
  if (hasDenseMeans(dummies)) {
    return forEachGroup(dummies, 'weight', (first, count, means, weights) => {
      const images = multiply(inner, means).data;
      for (let at = 0; at < count; at++) {
        let constant = 1 / weights[at];
        for (let place = at; place < images.length; place += means.cols)
          constant += means.data[place] * images[place];
        addToRun(dummies, first + at, constant, images, at, means.cols, out);
      }
    });
  }
  const image = vector(size);
  forEachRun(dummies, (run, weight, met, means) => {
    let constant = 1 / weight;
    for (const a of met) {
      let total = 0;
      for (let b = 0; b < met.length; b++) total += data[a * size + met[b]] * means[met[b]];
      image[a] = total;
      constant += means[a] * total;
    }
    addToRun(dummies, run, constant, image, 0, 1, out);
  });
}
