import { reviewExports } from '@main/export/refresh';
import { toProblem } from '@shared/errors';
import type { TableSpec } from '@shared/table';
import { fileKind } from '../../project/contents';
import { buildProjectTable, type TableSources } from '../../project/table-job';
import { withStorage } from './run-files';
import { printMessage, reportFailure } from './terminal';

/** Rewrites the files that a project's tables were exported to, and names each. The project is not changed. */
export async function refreshExports(
  path: string,
  tables: TableSpec[],
  sources: TableSources,
): Promise<void> {
  const records =
    fileKind(path) === 'project'
      ? await withStorage(async (storage) => {
          await storage.call('open', path, { readonly: true });
          return storage.call('readExports');
        })
      : [];
  const files = await reviewExports(records, tables, (spec) => buildProjectTable(spec, sources));
  if (files.length === 0) printMessage(`${path} remembers no exported table. Use --table to write one.`);
  for (const { state, rewrite } of files) {
    try {
      await rewrite();
      printMessage(`Rewrote ${state.path}`);
    } catch (error) {
      reportFailure(`${state.path} was not rewritten. ${toProblem(error).message}`);
    }
  }
}
