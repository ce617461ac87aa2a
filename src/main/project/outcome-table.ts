import type { Database } from 'better-sqlite3';
import { checksumOf } from './format';

/** Outcomes that nothing uses any more are kept, newest first and up to these limits, so that undo is instant. */
export const SPARE_OUTCOMES = 100;
const SPARE_BYTES = 32 * 2 ** 20;

// JSON, extended to carry arrays of doubles and non-finite numbers exactly.

function encode(_key: string, value: unknown): unknown {
  if (value instanceof Float64Array) {
    return { $doubles: Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64') };
  }
  return typeof value === 'number' && !Number.isFinite(value) ? { $number: String(value) } : value;
}

function decode(_key: string, value: unknown): unknown {
  if (value === null || typeof value !== 'object') return value;
  if ('$number' in value) return Number(value.$number);
  if (!('$doubles' in value)) return value;
  return new Float64Array(new Uint8Array(Buffer.from(String(value.$doubles), 'base64')).buffer);
}

/** A damaged outcome counts as absent, since it can be computed again. */
export function readOutcome(db: Database, hash: string): unknown {
  const row = db
    .prepare<[string], { checksum: number; outcome: string }>(
      'SELECT checksum, outcome FROM outcomes WHERE hash = ?',
    )
    .get(hash);
  return row && checksumOf([hash], row.outcome) === row.checksum
    ? JSON.parse(row.outcome, decode)
    : undefined;
}

/** Every sound outcome by its hash, oldest first. */
export function readOutcomes(db: Database): [string, unknown][] {
  return db
    .prepare<[], { hash: string }>('SELECT hash FROM outcomes ORDER BY id')
    .all()
    .map(({ hash }): [string, unknown] => [hash, readOutcome(db, hash)])
    .filter(([, outcome]) => outcome !== undefined);
}

export function writeOutcome(db: Database, hash: string, outcome: unknown): void {
  const text = JSON.stringify(outcome, encode);
  db.prepare('INSERT OR REPLACE INTO outcomes (hash, checksum, outcome) VALUES (?, ?, ?)').run(
    hash,
    checksumOf([hash], text),
    text,
  );
}

export function pruneOutcomes(db: Database, inUse: string[]): void {
  db.prepare(
    `DELETE FROM outcomes WHERE id IN (
       SELECT id FROM (
         SELECT id, count(*) OVER newest AS rank, sum(octet_length(outcome)) OVER newest AS bytes
         FROM outcomes WHERE hash NOT IN (SELECT value FROM json_each(?))
         WINDOW newest AS (ORDER BY id DESC)
       ) WHERE rank > ? OR bytes > ?
     )`,
  ).run(JSON.stringify(inUse), SPARE_OUTCOMES, SPARE_BYTES);
}
