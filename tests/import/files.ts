import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cellAt } from '@compute/data/columns';
import { readDataFile } from '@main/import/index';
import { temporaryFolder } from '../support/server';

const folder = mkdtempSync(join(temporaryFolder(), 'données #1 '));

/** Saves the content and imports it. `cells` has each column as people read it. */
export async function importContent(content, name = 'data.csv', options = {}) {
  writeFileSync(join(folder, name), content);
  const { dataset, notices, settings } = await readDataFile(join(folder, name), options);
  const cellsOf = (column) => Array.from(column.values, (_, row) => cellAt(column, row));
  const cells = Object.fromEntries(dataset.columns.map((column) => [column.name, cellsOf(column)]));
  return { dataset, cells, notices, settings, codes: notices.map(({ code }) => code) };
}
