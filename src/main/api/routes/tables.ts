import { buildRegressionTable } from '@compute/tables/regression';
import { UserError } from '@shared/errors';
import type { TableSpec } from '@shared/table';
import { explainFileError } from '../../file-errors';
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
    empty: results.length === 0,
  };
}

export const tableRoutes: Handlers<'tables'> = {
  'tables/preview': async ({ id }, { workspace }) => {
    const { table, leftOut } = await buildTable(workspace, id);
    return { table, leftOut };
  },
  'tables/export': async ({ id, format, path: chosen }, { workspace }) => {
    const { table, empty } = await buildTable(workspace, id);
    if (empty)
      throw new UserError('empty-table', 'The table has no estimated model. Add one, then export it.');
    const path = savePath(chosen, format);
    const { exportTable } = await import('@main/export/index');
    await exportTable(table, format, path).catch((error: unknown) => {
      throw explainFileError(error, 'write', path);
    });
    return { path };
  },
};
