import { crc32 } from 'node:zlib';
import type { Database } from 'better-sqlite3';
import { sharedDoubles } from '@compute/data/buffers';
import type { Column, ColumnHeader, VariableInfo } from '@shared/data';
import type { Problem } from '@shared/errors';
import type { SummarisedSource } from './contents';
import { damagedError } from './format';

/** Far below SQLite's limit on a blob, and small enough to copy cheaply. */
const CHUNK_BYTES = 4 * 2 ** 20;

/** A column's doubles, little-endian, or the JSON of its text levels. */
type Part = 'values' | 'levels';

const bytesOf = (values: Float64Array) => Buffer.from(values.buffer, values.byteOffset, values.byteLength);

export function writeSource(db: Database, { id, name, dataset, notices, variables }: SummarisedSource): void {
  db.prepare('INSERT INTO source VALUES (?, ?, ?, ?)').run(id, name, dataset.rows, JSON.stringify(notices));
  const insertColumn = db.prepare('INSERT INTO columns VALUES (?, ?, ?)');
  const insertChunk = db.prepare('INSERT INTO chunks VALUES (?, ?, ?, ?, ?)');

  function writePart(position: number, part: Part, bytes: Buffer): void {
    for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
      const chunk = bytes.subarray(start, start + CHUNK_BYTES);
      insertChunk.run(position, part, start, crc32(chunk), chunk);
    }
  }

  dataset.columns.forEach(({ values, levels, ...header }, position) => {
    insertColumn.run(position, JSON.stringify(header), JSON.stringify(variables[position]));
    writePart(position, 'values', bytesOf(values));
    if (levels) writePart(position, 'levels', Buffer.from(JSON.stringify(levels)));
  });
}

function* readPart(db: Database, position: number, part: Part): Generator<Buffer> {
  const chunks = db.prepare<[number, Part], { checksum: number; bytes: Buffer }>(
    'SELECT checksum, bytes FROM chunks WHERE position = ? AND part = ? ORDER BY start',
  );
  for (const { checksum, bytes } of chunks.iterate(position, part)) {
    // SQLite does not notice a changed byte inside a blob, and it would change a result.
    if (crc32(bytes) !== checksum) throw damagedError(db.name);
    yield bytes;
  }
}

function readColumn(db: Database, position: number, header: ColumnHeader, rows: number): Column {
  const values = sharedDoubles(rows);
  const target = bytesOf(values);
  let filled = 0;
  for (const chunk of readPart(db, position, 'values')) {
    target.set(chunk, filled);
    filled += chunk.length;
  }
  if (filled !== target.length) throw damagedError(db.name);
  if (header.type !== 'text') return { ...header, values };
  const levels = Buffer.concat([...readPart(db, position, 'levels')]).toString();
  return { ...header, values, levels: JSON.parse(levels) as string[] };
}

export function readSource(db: Database): SummarisedSource {
  const source = db
    .prepare<[], { id: string; name: string; rows: number; notices: string }>('SELECT * FROM source')
    .get();
  if (!source) throw damagedError(db.name);
  const stored = db
    .prepare<[], { position: number; header: string; info: string }>(
      'SELECT * FROM columns ORDER BY position',
    )
    .all();
  const columns = stored.map(({ position, header }) =>
    readColumn(db, position, JSON.parse(header) as ColumnHeader, source.rows),
  );
  return {
    id: source.id,
    name: source.name,
    dataset: { rows: source.rows, columns },
    notices: JSON.parse(source.notices) as Problem[],
    variables: stored.map(({ info }) => JSON.parse(info) as VariableInfo),
  };
}
