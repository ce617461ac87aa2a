import { HEAD_ROWS, variableInfo } from '@compute/data/summary';
import { defineTask } from '@compute/runtime';
import type { Column, Dataset } from '@shared/data';
import type { JobContext } from '../registry';

/** Counting distinct values dominates, at roughly this many operations a cell. */
const WORK_PER_CELL = 10;

const summariseOne = defineTask('summarise', (columns: Column[], index) =>
  variableInfo(columns[index], false),
);

function headLevels({ values, levels = [] }: Column): string[] {
  const sparse: string[] = [];
  for (const code of values.subarray(0, HEAD_ROWS)) if (code >= 0) sparse[code] = levels[code];
  return sparse;
}

export function run({ rows, columns }: Dataset, context: JobContext) {
  const work = WORK_PER_CELL * rows * columns.length;
  // Texts are copied to each thread, unlike numbers, and a summary reads only those of the first rows.
  const light = columns.map((column) => (column.levels ? { ...column, levels: headLevels(column) } : column));
  return context.map(summariseOne, light, columns.length, { stage: 'Summarising variables', work });
}
