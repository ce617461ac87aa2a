import { meanAndSpread } from '@compute/data/summary';
import type { Database } from 'better-sqlite3';
import { sharedDoubles } from '@compute/numerics/buffers';
import type { Column, ColumnHeader, VariableInfo } from '@shared/data';
import type { Problem } from '@shared/errors';
import type { ImportChoices } from '@shared/import';
import { levelsAsJson, levelsFromJson } from '../levels-json';
import type { SourceOutline, SummarisedSource } from './contents';
import { damagedError } from './faults';
import { checksumOf } from './format';

/** Far below SQLite's limit on a blob, and small enough to copy cheaply. */
const CHUNK_BYTES = 4 * 2 ** 20;

/** A column's doubles, little-endian, or the JSON of its text levels. */
type Part = 'values' | 'levels';

const bytesOf = (values: Float64Array) => Buffer.from(values.buffer, values.byteOffset, values.byteLength);

interface SourceRow {
  number: number;
  id: string;
  name: string;
  rows: number;
  notices: string;
  choices: string | null;
}

interface ColumnRow {
  position: number;
  header: string;
  info: string;
}

/** The checksum also covers the table's entries in `columns`, so that a missing column is noticed. */
function sourceChecksum(
  { number, id, name, rows, notices, choices }: SourceRow,
  columns: ColumnRow[],
): number {
  const described = columns.map(({ position, header, info }) => [position, header, info]);
  return checksumOf([number, id, name, rows, notices, choices, described]);
}

export function writeSource(
  db: Database,
  { id, name, dataset, notices, choices, variables }: SummarisedSource,
): void {
  const columns = dataset.columns.map((column, position) => ({
    position,
    header: JSON.stringify({ ...column, values: undefined, levels: undefined }),
    info: JSON.stringify(variables[position]),
  }));
  // The checksum is of the row as stored: SQLite gives the number, and mends a name that is not valid Unicode.
  const row = db
    .prepare('INSERT INTO sources VALUES (NULL, ?, ?, ?, ?, ?, 0) RETURNING *')
    .get(id, name, dataset.rows, JSON.stringify(notices), choices ? JSON.stringify(choices) : null);
  db.prepare('UPDATE sources SET checksum = ? WHERE id = ?').run(
    sourceChecksum(row as SourceRow, columns),
    id,
  );
  const insertColumn = db.prepare('INSERT INTO columns VALUES (?, ?, ?, ?)');
  const insertChunk = db.prepare('INSERT INTO chunks VALUES (?, ?, ?, ?, ?, ?)');

  function writePart(position: number, part: Part, bytes: Buffer): void {
    for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
      const chunk = bytes.subarray(start, start + CHUNK_BYTES);
      insertChunk.run(id, position, part, start, checksumOf([id, position, part, start], chunk), chunk);
    }
  }

  dataset.columns.forEach(({ values, levels }, position) => {
    insertColumn.run(id, position, columns[position].header, columns[position].info);
    writePart(position, 'values', bytesOf(values));
    if (levels)
      writePart(
        position,
        'levels',
        Buffer.concat(Array.from(levelsAsJson(levels), (piece) => Buffer.from(piece))),
      );
  });
}

function* readPart(db: Database, id: string, position: number, part: Part): Generator<Buffer> {
  const chunks = db.prepare<[string, number, Part], { checksum: number; bytes: Buffer }>(
    'SELECT checksum, bytes FROM chunks WHERE source = ? AND position = ? AND part = ? ORDER BY start',
  );
  let start = 0;
  for (const { checksum, bytes } of chunks.iterate(id, position, part)) {
    if (checksumOf([id, position, part, start], bytes) !== checksum) throw damagedError(db.name);
    start += bytes.length;
    yield bytes;
  }
}

function readColumn(db: Database, id: string, position: number, header: ColumnHeader, rows: number): Column {
  const values = sharedDoubles(rows);
  const target = bytesOf(values);
  let filled = 0;
  for (const chunk of readPart(db, id, position, 'values')) {
    target.set(chunk, filled);
    filled += chunk.length;
  }
  if (filled !== target.length) throw damagedError(db.name);
  if (header.type !== 'text') return { ...header, values };
  const levels = levelsFromJson(Buffer.concat([...readPart(db, id, position, 'levels')]));
  // Checksums cannot show that the last chunk of levels is missing, so check that every code has its level.
  for (let row = 0; row < rows; row++) if (values[row] >= levels.length) throw damagedError(db.name);
  return { ...header, values, levels };
}

/** The first release stored no standard deviation. */
const withSpread = (info: VariableInfo, column: Column): VariableInfo =>
  info.type === 'number' && info.sd === undefined ? { ...info, sd: meanAndSpread(column).sd } : info;

function readOutline(db: Database, source: SourceRow & { checksum: number }): SourceOutline {
  const stored = db
    .prepare<[string], ColumnRow>('SELECT * FROM columns WHERE source = ? ORDER BY position')
    .all(source.id);
  if (sourceChecksum(source, stored) !== source.checksum) throw damagedError(db.name);
  return {
    id: source.id,
    name: source.name,
    rows: source.rows,
    headers: stored.map(({ header }) => JSON.parse(header) as ColumnHeader),
    notices: JSON.parse(source.notices) as Problem[],
    ...(source.choices && { choices: JSON.parse(source.choices) as ImportChoices }),
    variables: stored.map(({ info }) => JSON.parse(info) as VariableInfo),
  };
}

function readCells(db: Database, { rows, headers, ...source }: SourceOutline): SummarisedSource {
  const columns = headers.map((header, position) => readColumn(db, source.id, position, header, rows));
  const variables = source.variables.map((info, position) => withSpread(info, columns[position]));
  return { ...source, dataset: { rows, columns }, variables };
}

/** The main data, which is stored first, and then every other table. */
export function readOutlines(db: Database): SourceOutline[] {
  const rows = db
    .prepare<[], SourceRow & { checksum: number }>('SELECT * FROM sources ORDER BY number')
    .all();
  if (rows.at(0)?.number !== 1) throw damagedError(db.name);
  return rows.map((row) => readOutline(db, row));
}

export function readSources(db: Database): { source: SummarisedSource; others: SummarisedSource[] } {
  const [source, ...others] = readOutlines(db).map((outline) => readCells(db, outline));
  return { source, others };
}

export function holdsSource(db: Database, id: string): boolean {
  return db.prepare('SELECT 1 FROM sources WHERE id = ?').get(id) !== undefined;
}

/** Deletes the further tables whose id is in no document of the history, since no undo or redo can reach them. */
export function pruneSources(db: Database): void {
  const unused = db
    .prepare<[], { id: string }>(
      `SELECT id FROM sources WHERE number > (SELECT min(number) FROM sources)
       AND NOT EXISTS (SELECT 1 FROM history WHERE instr(document, sources.id))`,
    )
    .all();
  for (const { id } of unused) {
    db.prepare('DELETE FROM chunks WHERE source = ?').run(id);
    db.prepare('DELETE FROM columns WHERE source = ?').run(id);
    db.prepare('DELETE FROM sources WHERE id = ?').run(id);
  }
}
