import { existsSync } from 'node:fs';
import { type Problem, toProblem, UserError } from '@shared/errors';
import type { ExportState } from '@shared/exports';
import { completeTable } from '../../analysis/table-job';
import { exportTable } from '../../export/index';
import { recordOf, reviewExports } from '../../export/refresh';
import type { Workspace } from '../../session/workspace';
import type { Handlers } from '../handlers';
import { savePath } from '../save-path';

async function exportedFiles(workspace: Workspace) {
  const records = await workspace.storage.call('readExports');
  return reviewExports(records, workspace.document.current.tables, ({ id }) => workspace.buildTable(id));
}

function withMissing(state: ExportState, workspace: Workspace): ExportState {
  const isMissing = state.status !== 'blocked' && workspace.mayLookFor(state.path) && !existsSync(state.path);
  return isMissing ? { ...state, status: 'missing' } : state;
}

async function clipboardContents(id: string, workspace: Workspace) {
  const table = completeTable(await workspace.buildTable(id));
  const [{ htmlTable }, { renderTabbed }] = await Promise.all([
    import('../../export/html'),
    import('../../export/delimited'),
  ]);
  return { html: htmlTable(table, { pasted: true }), text: renderTabbed(table) };
}

export const tableRoutes: Handlers<'tables'> = {
  'tables/preview': ({ id }, session) => {
    const build = () => session.workspace.buildTable(id);
    const { opening } = session;
    return opening ? (opening.table(id) ?? opening.hold(build)) : build();
  },
  'tables/export': async ({ id, format, path: chosen }, { workspace }) => {
    const table = completeTable(await workspace.buildTable(id));
    const path = savePath(chosen, format);
    await exportTable(table, format, path);
    await workspace.rememberExport(recordOf(path, id, table));
    return { path };
  },
  'tables/clipboard': ({ id }, { workspace }) => clipboardContents(id, workspace),
  'tables/copy': async ({ id }, { host, workspace }) => {
    if (!host.copy)
      throw new UserError(
        'invalid',
        'Clusterwise cannot reach the clipboard here. Export the table to a file instead.',
      );
    await host.copy(await clipboardContents(id, workspace));
    return null;
  },
  'tables/exports': async (_, { workspace }) =>
    (await exportedFiles(workspace)).map(({ state }) => withMissing(state, workspace)),
  'tables/refresh': async ({ paths }, { workspace }) => {
    const agreed = (await exportedFiles(workspace)).filter(({ state }) => paths.includes(state.path));
    const failed: Problem[] = [];
    for (const { rewrite } of agreed)
      await rewrite().then(
        (record) => workspace.rememberExport(record),
        (error: unknown) => failed.push(toProblem(error)),
      );
    return { written: agreed.length - failed.length, failed };
  },
  'tables/forget-export': async ({ path }, { workspace }) => {
    await workspace.storage.call('deleteExport', path);
    return null;
  },
};
