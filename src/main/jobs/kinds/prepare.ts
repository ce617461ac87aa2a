import { prepareDataset } from '@compute/data/prepare';
import { variableInfo } from '@compute/data/summary';
import type { Dataset, Panel } from '@shared/data';
import type { ComputedVariable } from '@shared/project';
import { hashColumn } from '../hash';

interface Input {
  source: Dataset;
  variables: ComputedVariable[];
  panel?: Panel;
}

/** Returns only what is new, since the caller has the source already. */
export function run({ source, variables, panel }: Input) {
  const { dataset, variableErrors, panelError } = prepareDataset(source, variables, panel);
  const computed = dataset.columns
    .slice(source.columns.length)
    .map((column) => ({ column, info: variableInfo(column, true), hash: hashColumn(column) }));
  return { computed, panel: dataset.panel, variableErrors, panelError };
}
