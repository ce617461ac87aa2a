import { printBootstrapP } from '@shared/bootstrap';
import type { ModelResult } from '@shared/result';
import type { TableCell, TableRow } from '@shared/table';
import { BLANK, labelledRow } from './cells';

/** The line under a term's standard errors, if some model bootstraps it. */
export function bootstrapRows(results: ModelResult[], term: string): TableRow[] {
  const found = results.map(({ bootstrap }) => bootstrap?.find((row) => row.term === term));
  if (!found.some(Boolean)) return [];
  const cells = found.map((row): TableCell =>
    row ? { text: `[${printBootstrapP(row)}]`, ...(row.p !== null && { value: row.p }) } : BLANK,
  );
  return [{ ...labelledRow('', cells), attached: true }];
}
