import { isAbsolute } from 'node:path';
import { toProblem, UserError } from '@shared/errors';
import type { ExportRecord, ExportState } from '@shared/exports';
import type { TableModel, TableSpec } from '@shared/table';
import { type BuiltTable, completeTable } from '../analysis/table-job';
import { hashOf } from '../jobs/hash';
import { exportTable, formatOfPath } from './index';

type Build = (spec: TableSpec) => Promise<BuiltTable>;

export const recordOf = (path: string, id: string, table: TableModel): ExportRecord => ({
  path,
  table: id,
  fingerprint: hashOf(table),
});

export interface ReviewedExport {
  state: ExportState;
  /** Writes the current table, and answers with the new record. Throws the reason for a blocked file. */
  rewrite: () => Promise<ExportRecord>;
}

async function review(
  { path, fingerprint }: ExportRecord,
  spec: TableSpec,
  build: Build,
): Promise<ReviewedExport> {
  const about = { path, table: spec.id, title: spec.title };
  try {
    if (!isAbsolute(path))
      throw new UserError('file', 'The path is from another kind of computer. Export the table again.');
    const format = formatOfPath(path);
    const table = completeTable(await build(spec));
    const record = recordOf(path, spec.id, table);
    const changed = record.fingerprint !== fingerprint;
    return {
      state: { ...about, status: changed ? 'stale' : 'current' },
      rewrite: () => exportTable(table, format, path).then(() => record),
    };
  } catch (error) {
    const problem = toProblem(error);
    return {
      state: { ...about, status: 'blocked', reason: problem.message },
      rewrite: () => Promise.reject(UserError.from(problem)),
    };
  }
}

/**
 * Compares each exported file's table with the current one, from the records alone: their paths may be a stranger's.
 * The record of a deleted table waits for an undo.
 */
export function reviewExports(
  records: ExportRecord[],
  tables: TableSpec[],
  build: Build,
): Promise<ReviewedExport[]> {
  return Promise.all(
    tables.flatMap((spec) => {
      let built: ReturnType<Build> | undefined;
      const own = records.filter(({ table }) => table === spec.id);
      return own.map((record) => review(record, spec, () => (built ??= build(spec))));
    }),
  );
}
