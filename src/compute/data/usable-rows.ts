import { sharedBytes } from '@compute/numerics/buffers';
import { rowChunks } from '@compute/numerics/chunks';
import { sum } from '@compute/numerics/linalg/matrix';
import { defineTask, type Runtime } from '@compute/numerics/runtime';
import type { Column, Dataset } from '@shared/data';
import { UserError } from '@shared/errors';
import type { DroppedRows } from '@shared/result';
import { absenceOf } from './absence';
import { evaluateExpression } from './expression/evaluate';
import { quoteName } from './expression/print';

export interface UsableRows {
  /** 1 for each row of the data that is still in. */
  keep: Uint8Array;
  dropped: DroppedRows[];
}

interface MissingInput {
  keep: Uint8Array;
  bounds: number[];
  /** A column that the model uses, and the variables it is computed from. */
  checks: { values: Float64Array; inputs: Float64Array[] }[];
}

/** A sum that takes in every value, some twice. It is finite unless one is missing or infinite, or it overflows. */
function checksum(values: Float64Array, start: number, end: number): number {
  const quarter = Math.ceil((end - start) / 4);
  const [second, third] = [Math.min(start + quarter, end - quarter), Math.max(start, end - 2 * quarter)];
  const last = end - quarter;
  let total = 0;
  for (let i = 0; i < quarter; i++)
    total += values[start + i] + values[second + i] + (values[third + i] + values[last + i]);
  return total;
}

function dropMissing(
  { values, inputs }: MissingInput['checks'][number],
  keep: Uint8Array,
  start: number,
  end: number,
) {
  let missing = 0;
  let undefinedValues = 0;
  if (Number.isFinite(checksum(values, start, end))) return { missing, undefinedValues };
  for (let row = start; row < end; row++) {
    if (values[row] - values[row] === 0 || !keep[row]) continue;
    keep[row] = 0;
    if (allPresent(inputs, row)) undefinedValues++;
    else missing++;
  }
  return { missing, undefinedValues };
}

const allPresent = (columns: Float64Array[], row: number): boolean =>
  columns.every((values) => Number.isFinite(values[row]));

const missingTask = defineTask('drop-missing', ({ keep, bounds, checks }: MissingInput, chunk) =>
  checks.map((check) => dropMissing(check, keep, bounds[chunk], bounds[chunk + 1])),
);

/** Applies the sample condition, then drops rows that lack a value in any of `columns` or have no weight. */
export async function findUsableRows(
  dataset: Dataset,
  condition: string | undefined,
  columns: Column[],
  weights: Column | null,
  runtime: Runtime,
): Promise<UsableRows> {
  const keep = sharedBytes(dataset.rows).fill(1);
  const dropped: DroppedRows[] = [];
  if (condition?.trim()) dropped.push(applyCondition(dataset, condition, keep));

  const variables = new Set(dataset.columns);
  const used = [...new Set(columns)];
  const sources = used.map((column) => (variables.has(column) ? quoteName(column.name) : column.name));
  const absences = used.map((column, index) => absenceOf(column, sources[index], dataset));
  const checks = used.map(({ values }, index) => ({ values, inputs: absences[index].inputs }));
  const bounds = rowChunks(dataset.rows);
  const options = { stage: 'Selecting rows', work: dataset.rows * checks.length };
  const chunks = await runtime.map(missingTask, { keep, bounds, checks }, bounds.length - 1, options);
  absences.forEach(({ whenMissing, whenUndefined }, index) => {
    const source = sources[index];
    const total = (key: 'missing' | 'undefinedValues'): number =>
      sum(chunks.map((counts) => counts[index][key]));
    dropped.push(
      { reason: 'missing', source, rows: total('missing'), description: whenMissing },
      { reason: 'undefined', source, rows: total('undefinedValues'), description: whenUndefined },
    );
  });

  if (weights) dropped.push(dropZeroWeights(weights, keep));
  return { keep, dropped: dropped.filter(({ rows }) => rows > 0) };
}

function applyCondition(dataset: Dataset, condition: string, keep: Uint8Array): DroppedRows {
  const { values, type } = evaluateExpression(condition, dataset);
  if (type !== 'number') {
    throw new UserError(
      'bad-sample',
      `The sample "${condition}" is ${type}, not a condition. Write a comparison, such as year >= 2000.`,
    );
  }
  let rows = 0;
  for (let row = 0; row < keep.length; row++) {
    if (values[row]) continue;
    keep[row] = 0;
    rows++;
  }
  return { reason: 'condition', source: condition, rows, description: `outside the sample ${condition}` };
}

function dropZeroWeights({ name, values, type }: Column, keep: Uint8Array): DroppedRows {
  if (type !== 'number')
    throw new UserError('bad-weights', `The weights ${name} are ${type}. Choose a numeric variable.`);
  let rows = 0;
  for (let row = 0; row < keep.length; row++) {
    if (!keep[row] || values[row] > 0) continue;
    if (values[row] < 0) {
      throw new UserError(
        'negative-weight',
        `The weight ${name} is negative in row ${row + 1} (${values[row]}). Correct it, or leave such rows out of the sample.`,
      );
    }
    keep[row] = 0;
    rows++;
  }
  return { reason: 'zero-weight', source: quoteName(name), rows, description: `the weight ${name} is zero` };
}

/** A 64-bit hash of which rows are in. */
export function fingerprintOf(keep: Uint8Array): string {
  let first = 0x811c9dc5 | 0;
  let second = keep.length | 0;
  for (let row = keep.indexOf(0); row >= 0 && row < keep.length; row++) {
    if (keep[row]) continue;
    first = Math.imul(first ^ (first >>> 15) ^ row, 0x2c1b3c6d);
    second = Math.imul(((second << 13) | (second >>> 19)) + row + 1, 0x297a2d39);
  }
  return [first, second].map((hash) => (hash >>> 0).toString(16).padStart(8, '0')).join('');
}
