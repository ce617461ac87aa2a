// Operations on long shared columns, spread over the threads.
import { rowChunks } from '../chunks';
import { streamCombinations } from '../kernels/stream';
import { defineTask, type Runtime } from '../runtime';
import { sumOf, type Matrix } from './matrix';
import { crossProducts } from './products';

interface Chunked {
  columns: Float64Array[];
  bounds: number[];
}

const crossProductsTask = defineTask('cross-products', ({ columns, bounds }: Chunked, chunk) =>
  crossProducts(columns, bounds[chunk], bounds[chunk + 1]),
);

const transformTask = defineTask(
  'transform-columns',
  ({ columns, bounds, lower }: Chunked & { lower: Matrix }, chunk) =>
    streamCombinations(lower.data, columns, columns, bounds[chunk], bounds[chunk + 1], true),
);

function plan(columns: Float64Array[]) {
  const rows = columns[0]?.length ?? 0;
  const bounds = rowChunks(rows);
  return { bounds, count: bounds.length - 1, work: (rows * columns.length ** 2) / 2 };
}

/** X'X */
export async function columnProducts(columns: Float64Array[], runtime: Runtime): Promise<Matrix> {
  const { bounds, count, work } = plan(columns);
  return sumOf(
    await runtime.map(crossProductsTask, { columns, bounds }, count, {
      stage: 'Forming cross-products',
      work,
    }),
  );
}

/** Replaces column i by Σ_j lower[i, j] × column j, for a lower triangular matrix. */
export async function transformColumns(
  columns: Float64Array[],
  lower: Matrix,
  runtime: Runtime,
): Promise<void> {
  const { bounds, count, work } = plan(columns);
  await runtime.map(transformTask, { columns, bounds, lower }, count, { stage: 'Solving', work });
}
