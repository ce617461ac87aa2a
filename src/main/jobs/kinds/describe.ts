import { summariseColumn } from '@compute/data/summary';
import type { JobContext } from '../registry';
import { type DataFile, readData } from './read-data';

export async function run(file: DataFile, context: JobContext) {
  const { dataset, notices } = await readData(file, context);
  return { rows: dataset.rows, columns: dataset.columns.map((column) => summariseColumn(column)), notices };
}
