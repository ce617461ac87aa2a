import type { Column, Dataset } from '@shared/data';
import { UserError } from '@shared/errors';
import { sharedDoubles } from '../buffers';
import { codedTextColumn } from '../columns';

/** The data after a step, and what the user should know of it. */
export interface StepOutcome {
  dataset: Dataset;
  report?: string;
}

export const stepError = (message: string): UserError => new UserError('step', message);

export const has = (dataset: Dataset, name: string): boolean =>
  dataset.columns.some((column) => column.name === name);

export function withColumn(dataset: Dataset, column: Column): Dataset {
  requireFree(dataset, column.name);
  return { ...dataset, columns: [...dataset.columns, column] };
}

export function requireFree(dataset: Dataset, name: string): void {
  if (name.trim() === '') throw new UserError('variable-name', 'The variable has no name. Give it one.');
  if (has(dataset, name))
    throw new UserError('variable-name', `There is already a variable "${name}". Choose another name.`);
}

/** The column's values at these rows; −1 gives a missing value. */
export function takeRows(column: Column, rows: Int32Array): Column {
  const values = sharedDoubles(rows.length);
  for (let i = 0; i < rows.length; i++) values[i] = rows[i] < 0 ? NaN : column.values[rows[i]];
  return { ...column, ...(column.levels ? codedTextColumn(column.name, values, column.levels) : { values }) };
}

/** The values of several columns of one type on one scale, which for text is `levels`. */
export function onOneScale(columns: Column[]): { arrays: Float64Array[]; levels: string[] } {
  const levels = [...new Set(columns.flatMap((column) => column.levels ?? []))];
  const codes = new Map(levels.map((level, code) => [level, code]));
  const arrays = columns.map(({ values, levels: own }) =>
    own ? values.map((value) => codes.get(own[value]) ?? NaN) : values,
  );
  return { arrays, levels };
}
