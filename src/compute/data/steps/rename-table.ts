import type { TableSpec } from '@shared/table';
import { renameInExpression, renameInTerm } from './rename-text';

/** Renames a variable, in place, wherever a table names it. */
export function renameInTable(table: TableSpec, from: string, to: string): void {
  const source = (text: string) => renameInExpression(text, from, to);
  const term = (text: string) => renameInTerm(text, from, to);
  table.collapsed &&= table.collapsed.map(source);
  for (const block of table.blocks ?? []) block.terms = block.terms.map(source);
  for (const key of ['keep', 'hidden', 'order'] as const) table[key] &&= table[key].map(term);
  table.rowLabels &&= Object.fromEntries(
    Object.entries(table.rowLabels).map(([key, label]) => [term(key), label]),
  );
}
