import { extname } from 'node:path';
import { UserError } from '@shared/errors';
import { TABLE_FORMATS, type TableFormat, type TableModel } from '@shared/table';
import { replaceFile } from './replace-file';

type Writer = (table: TableModel) => string | Uint8Array | Promise<Uint8Array>;

/** A format's name is its extension. Each writer is loaded on first use, since some bring a large library. */
const WRITERS: Record<TableFormat, () => Promise<Writer>> = {
  tex: async () => (await import('./latex')).renderLatex,
  docx: async () => (await import('./word')).renderWord,
  xlsx: async () => (await import('./excel')).renderExcel,
  csv: async () => (await import('./delimited')).renderCsv,
  html: async () => (await import('./html')).renderHtml,
  md: async () => (await import('./markdown')).renderMarkdown,
};

export function formatOfPath(path: string): TableFormat {
  const format = TABLE_FORMATS.find((name) => `.${name}` === extname(path).toLowerCase());
  if (format) return format;
  const choices = TABLE_FORMATS.map((name) => `.${name}`)
    .join(', ')
    .replace(/,(?= \S+$)/, ' or');
  throw new UserError(
    'unknown-format',
    `“${path}” does not name a table format. End the name in ${choices}.`,
  );
}

export async function exportTable(table: TableModel, format: TableFormat, path: string): Promise<void> {
  if (table.sections.length === 0) {
    throw new UserError(
      'empty-table',
      'The table has nothing to export. Add an estimated model to it first.',
    );
  }
  const write = await WRITERS[format]();
  await replaceFile(path, await write(table));
}
