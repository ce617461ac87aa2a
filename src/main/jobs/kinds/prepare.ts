import { prepareDataset } from '@compute/data/prepare';
import { variableInfo } from '@compute/data/summary';
import type { Dataset, Panel } from '@shared/data';
import type { Step } from '@shared/steps';
import { hashColumn } from '../hash';
import type { JobContext } from '../registry';

interface Input {
  source: Dataset;
  steps: Step[];
  panel?: Panel;
  tables: Record<string, Dataset>;
}

/** A column that no step has changed comes back as its place in the source, which the caller has already. */
export function run({ source, steps, panel, tables }: Input, { memory }: Pick<JobContext, 'memory'> = {}) {
  const { dataset, ...outcome } = prepareDataset(source, steps, panel, tables, memory);
  const places = new Map(source.columns.map((column, place) => [column, place]));
  const columns = dataset.columns.map(
    (column) =>
      places.get(column) ?? {
        column,
        info: variableInfo(column, column.computedFrom !== undefined),
        hash: hashColumn(column),
      },
  );
  return { rows: dataset.rows, columns, panel: dataset.panel, ...outcome };
}
