import { basename, resolve } from 'node:path';
import { cellAt, findColumn } from '@compute/data/columns';
import type { Dataset } from '@shared/data';
import type { ComputedVariable } from '@shared/project';
import { importSource, summariseSource } from '../../project/import-contents';
import type { Handlers } from '../handlers';
import { savePath } from '../save-path';

/** The data as the definition of `name` sees it: without itself and the variables defined after it. */
function dataBefore(dataset: Dataset, variables: ComputedVariable[], name?: string): Dataset {
  const index = variables.findIndex((variable) => variable.name === name);
  if (index < 0) return dataset;
  const later = new Set(variables.slice(index).map((variable) => variable.name));
  const { panel } = dataset;
  return {
    rows: dataset.rows,
    columns: dataset.columns.filter((column) => !later.has(column.name)),
    panel: panel && !later.has(panel.unit) && !later.has(panel.time) ? panel : undefined,
  };
}

export const dataRoutes: Handlers<'data'> = {
  'data/rows': async ({ start, count, columns }, { workspace }) => {
    const { version, dataset } = await workspace.data.latest();
    const length = Math.max(0, Math.min(count, dataset.rows - start));
    const cellsOf = (name: string) => {
      const column = findColumn(dataset, name);
      return Array.from({ length }, (_, offset) => cellAt(column, start + offset));
    };
    return { version, columns: columns.map(cellsOf) };
  },
  'data/attach': async ({ path }, { workspace, pools, activities }) => {
    const source = await activities.run('attach', `Reading ${basename(path)}`, async (options) =>
      summariseSource(await importSource(resolve(path), pools.data, options), pools.data, options),
    );
    return { name: await workspace.attach(source) };
  },
  'data/export': async ({ path: chosen, format }, { workspace, pools, activities }) => {
    const { dataset } = await workspace.data.latest();
    const path = savePath(chosen, format);
    const notices = await activities.run('export-data', `Writing ${basename(path)}`, (options) =>
      pools.data.run('export-data', { dataset, format, path }, options),
    );
    return { path, notices };
  },
  'data/levels': async ({ name }, { workspace, pools }) => {
    const { dataset } = await workspace.data.latest();
    return pools.data.run('levels', findColumn(dataset, name));
  },
  'data/check-expression': async ({ expression, name }, { workspace, pools }) => {
    const { dataset } = await workspace.data.latest();
    const { variables } = workspace.document.current;
    return pools.data.run('check-expression', { expression, dataset: dataBefore(dataset, variables, name) });
  },
};
