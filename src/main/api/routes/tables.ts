import { buildRegressionTable } from '@compute/tables/regression';
import { exportTable } from '@main/export/index';
import { UserError } from '@shared/errors';
import type { TableSpec } from '@shared/table';
import type { Workspace } from '../../session/workspace';
import type { Handlers } from '../handlers';
import { savePath } from '../save-path';

function findTable({ document }: Workspace, id: string): TableSpec {
  const table = document.current.tables.find((candidate) => candidate.id === id);
  if (!table) throw new UserError('no-table', 'That table is no longer in the project.');
  return table;
}

/** Waits for the table's models, so that its figures are those of the current document. */
async function buildTable(workspace: Workspace, id: string) {
  const { estimated, failed } = await workspace.models.settled(() => findTable(workspace, id).models);
  const results = estimated.map(({ estimation }) => estimation.result);
  return {
    table: buildRegressionTable(findTable(workspace, id), results),
    leftOut: failed.map(({ name, error }) => ({ name, error })),
  };
}

export const tableRoutes: Handlers<'tables'> = {
  'tables/preview': ({ id }, { workspace }) => buildTable(workspace, id),
  'tables/export': async ({ id, format, path: chosen }, { workspace }) => {
    const { table } = await buildTable(workspace, id);
    const path = savePath(chosen, format);
    await exportTable(table, format, path);
    return { path };
  },
};
