// Each kernel's rate on one core, as a share of a measured limit of arithmetic or of memory bandwidth.
// A kernel that mostly reads can pass 100% of the copy, half of whose traffic is writes.
import { readFileSync } from 'node:fs';

const { instance } = await WebAssembly.instantiate(
  readFileSync(new URL('../../out/kernels/kernels.wasm', import.meta.url)),
);
const { memory, dotRows, combineRows, choleskyStep } = instance.exports;

/** Doubles in all: 512 MB, far more than any cache holds. */
const HEAP = 2 ** 26;
/** Small inputs and outputs lie below this byte, and the vectors from it on. */
const DATA = 2 ** 18;
memory.grow((8 * HEAP + 2 * DATA) / 65536);
const heap = new Float64Array(memory.buffer).fill(0.5);

/** Calls per second in the best of five spells, since a disturbance can only slow one down. */
function rateOf(run) {
  const spell = () => {
    const started = performance.now();
    let calls = 0;
    for (let batch = 1; performance.now() - started < 100; calls += batch, batch = calls) {
      for (let count = 0; count < batch; count++) run();
    }
    return (1000 * calls) / (performance.now() - started);
  };
  return Math.max(...Array.from({ length: 5 }, spell));
}

/** `a` vectors against `b` others. */
function innerProducts(a, b, length) {
  const stride = 8 * (length + 8);
  return {
    run: () => dotRows(DATA, a, DATA + a * stride, b, 8 * length, stride, 0, false),
    operations: 2 * a * b * length,
    bytes: 8 * (a + b) * length,
  };
}

function combinations(targets, sources, length) {
  const stride = 8 * (length + 8);
  return {
    run: () => combineRows(0, targets, sources, DATA, 8 * length, stride, DATA + sources * stride, false),
    operations: 2 * targets * sources * length,
    bytes: 8 * (targets + sources) * length,
  };
}

/** The step after `done` columns, with `open` rows left. The pivot's row comes after those. */
function cholesky(open, done) {
  const [list, column, left] = [1, 2, 3].map((part) => (part * DATA) / 4);
  for (let row = 0; row < open; row++) heap[list / 8 + row] = row;
  return {
    run: () => choleskyStep(DATA, 8 * (done + 8), list, open, column, left, open, done, 2),
    operations: 2 * open * done,
    bytes: 8 * open * done,
  };
}

const giga = (rate) => (rate / 1e9).toFixed(1);
const percent = (share) => `${Math.round(100 * share)}%`;

const bandwidth = 8 * HEAP * rateOf(() => heap.copyWithin(HEAP / 2, 0, HEAP / 2));
const cached = innerProducts(8, 8, 192);
const arithmetic = cached.operations * rateOf(cached.run);
console.log(`Memory limit: ${giga(bandwidth)} GB/s read and written, in a plain copy of 256 MB`);
console.log(`Arithmetic limit: ${giga(arithmetic)} GFLOP/s, in inner products on a block of 25 kB`);

const CASES = [
  ['Inner products, 24 by 24 vectors, a block of 512 rows', () => innerProducts(24, 24, 512)],
  ['Inner products, 2 by 4 vectors, from memory', () => innerProducts(2, 4, 1e7)],
  ['Linear combinations, 22 of 22 vectors, a block of 560 rows', () => combinations(22, 22, 560)],
  ['Linear combinations, 2 of 4 vectors, from memory', () => combinations(2, 4, 1e7)],
  ['Cholesky step, halfway through order 200', () => cholesky(100, 100)],
  ['Cholesky step, halfway through order 16,000, from memory', () => cholesky(8000, 8000)],
];

for (const [label, prepare] of CASES) {
  const { run, operations, bytes } = prepare();
  const rate = rateOf(run);
  const share =
    bytes > HEAP
      ? `${giga(bytes * rate)} GB/s, ${percent((bytes * rate) / bandwidth)} of the memory limit`
      : `${giga(operations * rate)} GFLOP/s, ${percent((operations * rate) / arithmetic)} of the arithmetic limit`;
  console.log(`${label}\n  ${share}`);
}
