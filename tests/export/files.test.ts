import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { exportTable, formatOfPath } from '@main/export/index';
import { renderText } from '@main/export/text';
import { tableOf } from './tables';

const table = tableOf(['Tutoring', 'Age'], 2);
let folder;
beforeEach(() => (folder = mkdtempSync(join(tmpdir(), 'clusterwise-export-'))));
afterEach(() => rmSync(folder, { recursive: true }));

test('the extension picks the format', () => {
  expect(['a.b/Table 1.TEX', 'x.docx'].map(formatOfPath)).toEqual(['tex', 'docx']);
  for (const path of ['table.pdf', 'tex'])
    expect(() => formatOfPath(path)).toThrow(/End the name in \.tex, \.docx, .* or \.md/);
});

test('an export replaces the earlier file and leaves nothing else', async () => {
  const path = join(folder, 'résumé #1.tex');
  writeFileSync(path, 'old');
  await exportTable(table, 'tex', path);
  expect(readFileSync(path, 'utf8')).toContain('\\toprule');
  expect(readdirSync(folder)).toHaveLength(1);
});

test.skipIf(process.platform === 'win32')('an export to a link updates the file behind it', async () => {
  writeFileSync(join(folder, 'real.tex'), 'old');
  symlinkSync('real.tex', join(folder, 'link.tex'));
  await exportTable(table, 'tex', join(folder, 'link.tex'));
  expect(readFileSync(join(folder, 'real.tex'), 'utf8')).toContain('\\toprule');
});

test('a failed export says why and leaves nothing behind', async () => {
  mkdirSync(join(folder, 'taken.tex'));
  await expect(exportTable(table, 'tex', join(folder, 'no', 't.tex'))).rejects.toThrow(
    /folder does not exist/,
  );
  await expect(exportTable(table, 'tex', join(folder, 'taken.tex'))).rejects.toThrow(/another name/);
  await expect(exportTable(tableOf([], 0), 'docx', join(folder, 't.docx'))).rejects.toThrow(
    /nothing to export/,
  );
  expect(readdirSync(folder)).toEqual(['taken.tex']);
});

test('Word gets a native table with a merged, repeating header and no control characters', async () => {
  await exportTable(tableOf(['a\u0001b <w:p>'], 2), 'docx', join(folder, 't.docx'));
  const xml = strFromU8(unzipSync(readFileSync(join(folder, 't.docx')))['word/document.xml']);
  expect(xml.match(/<w:tbl>/g)).toHaveLength(1);
  expect(xml.match(/<w:tblHeader\/>/g)).toHaveLength(2);
  expect(xml).toContain('<w:gridSpan w:val="2"/>');
  expect(xml).toContain('a b &lt;w:p&gt;');
});

test('the terminal gets aligned decimals and no control characters', () => {
  const lines = renderText(tableOf(['Tutoring\u001b', 'Age'], 1)).split('\n');
  const points = ['-0.125***', '(0.500)', '12.250**', '1,001.0'].map((text) =>
    lines.find((line) => line.includes(text)).indexOf('.'),
  );
  expect(new Set(points).size).toBe(1);
  expect(lines.join()).not.toContain('\u001b');
});
