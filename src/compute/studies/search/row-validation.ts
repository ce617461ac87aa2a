// Leave-one-row-out CV of candidates, which takes a pass over the rows for each.
import { rowChunks } from '@compute/numerics/chunks';
import { streamCombinations } from '@compute/numerics/kernels/stream';
import { matrixOf, rowsOf, sum, type Matrix } from '@compute/numerics/linalg/matrix';
import { multiplyTransposed } from '@compute/numerics/linalg/products';
import { defineTask, type Runtime } from '@compute/numerics/runtime';
import { crossValidation, LEVERAGE_TOLERANCE } from '@compute/regression/leave-out/rows';
import type { Model, Subspace } from './space';

const BLOCK_ROWS = 2048;

interface Input {
  columns: Float64Array[];
  /** How many of the columns every model shares. */
  fixed: number;
  /** Each row's leverage in the fixed effects. */
  inEffects: Float64Array;
}

interface TaskInput extends Input {
  /** Each model's frame: in the columns after the fixed ones if it spans those, and otherwise in all. */
  frames: Matrix[];
  bounds: number[];
}

function addSquares(totals: Float64Array, values: Float64Array): void {
  for (let i = 0; i < totals.length; i++) totals[i] += values[i] * values[i];
}

/** For each model, the rows with leverage one, and the total over the others. */
const validateTask = defineTask('validate-candidates', (input: TaskInput, chunk) => {
  const { columns, fixed, inEffects, frames, bounds } = input;
  const parts = frames.map(() => ({ total: 0, exact: [] as number[] }));
  const buffers = columns.map(() => new Float64Array(BLOCK_ROWS));
  const leverages = new Float64Array(BLOCK_ROWS);
  for (let start = bounds[chunk]; start < bounds[chunk + 1]; start += BLOCK_ROWS) {
    const length = Math.min(BLOCK_ROWS, bounds[chunk + 1] - start);
    const block = columns.map((column) => column.subarray(start, start + length));
    const targets = buffers.map((buffer) => buffer.subarray(0, length));
    const outside = inEffects.subarray(start, start + length);
    const withFixed = outside.slice();
    for (const column of block.slice(0, fixed)) addSquares(withFixed, column);
    frames.forEach((frame, index) => {
      streamCombinations(frame.data, block.slice(-frame.cols), targets.slice(0, frame.rows), 0, length);
      leverages.set(frame.cols < columns.length ? withFixed : outside);
      for (let j = 0; j < frame.rows - 1; j++) addSquares(leverages.subarray(0, length), targets[j]);
      const residuals = targets[frame.rows - 1];
      let total = 0;
      for (let i = 0; i < length; i++) {
        const left = 1 - leverages[i];
        if (left > LEVERAGE_TOLERANCE) total += (residuals[i] / left) ** 2;
        else if (1 - outside[i] > LEVERAGE_TOLERANCE) parts[index].exact.push(start + i);
      }
      parts[index].total += total;
    });
  }
  return parts;
});

/** The share of the rows with leverage one, whose least-norm refits involve every coefficient. */
function exactRowsLoss({ frame, ...solution }: Subspace, columns: Float64Array[], rows: number[]): number {
  const own = matrixOf(rows.length, columns.length, (i, j) => columns[j][rows[i]]);
  const basis = rowsOf(multiplyTransposed(frame, own));
  const [residuals] = basis.splice(-1);
  return crossValidation({ basis, residuals, ...solution }, new Float64Array(rows.length).fill(1));
}

/** Operations for one candidate's CV. */
export const validationWork = (columns: Float64Array[], { partial }: Model): number =>
  columns[0].length * (partial?.cols ?? columns.length) ** 2;

export async function validateByRows(input: Input, models: Model[], runtime: Runtime): Promise<number[]> {
  const bounds = rowChunks(input.inEffects.length);
  const frames = models.map((model) => model.partial ?? model.subspace().frame);
  const parts = await runtime.map(validateTask, { ...input, frames, bounds }, bounds.length - 1, {
    stage: 'Leaving out each row',
    work: sum(models.map((model) => validationWork(input.columns, model))),
  });
  return models.map((model, index) => {
    const exact = parts.flatMap((part) => part[index].exact);
    const total = sum(parts.map((part) => part[index].total));
    return exact.length > 0 ? total + exactRowsLoss(model.subspace(), input.columns, exact) : total;
  });
}
