import type { DataState } from '@contract/state';
import { importNotices, storedSource } from '../analysis/attached';
import type { PreparedData } from '../analysis/prepared-set';
import type { SummarisedSource } from '../project/contents';

/** What the window knows of a set. It needs no cells. */
export function dataState(data: PreparedData, main: SummarisedSource, others: SummarisedSource[]): DataState {
  const { name, version, dataset, attached, changed, steps, stepError, variableErrors, panelError } = data;
  const source = storedSource(data.source.id, [main, ...others]);
  const infos = new Map([...source.variables, ...changed].map((info) => [info.name, info]));
  const isDerived = name !== undefined && source === main;
  return {
    name,
    version,
    sourceName: source.name,
    choices: source.choices,
    rows: dataset.rows,
    variables: dataset.columns.flatMap((column) => infos.get(column.name) ?? []),
    steps,
    stepError,
    variableErrors,
    panel: dataset.panel,
    panelError,
    notices: isDerived ? [] : importNotices(source, name === undefined ? attached : []),
    tables: attached.map((table) => ({
      name: table.name,
      rows: table.dataset.rows,
      columns: table.dataset.columns.map((column) => column.name),
    })),
    sets: data.sets.map((set) => dataState(set, main, others)),
  };
}
