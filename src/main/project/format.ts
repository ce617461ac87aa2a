import { closeSync, openSync, readSync } from 'node:fs';
import type { Database } from 'better-sqlite3';
import { UserError } from '@shared/errors';

/** "ClWs" in ASCII. */
const APPLICATION_ID = 0x436c5773;

/** Entry n takes a file from version n to n + 1. Never change one that has been released: add another. */
const MIGRATIONS = [
  `CREATE TABLE sources (
     number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, name TEXT NOT NULL, rows INTEGER NOT NULL, notices TEXT NOT NULL,
     choices TEXT
   ) STRICT;
   CREATE TABLE columns (
     source TEXT NOT NULL, position INTEGER NOT NULL, header TEXT NOT NULL, info TEXT NOT NULL, PRIMARY KEY (source, position)
   ) STRICT;
   CREATE TABLE chunks (
     source TEXT NOT NULL, position INTEGER NOT NULL, part TEXT NOT NULL, start INTEGER NOT NULL,
     checksum INTEGER NOT NULL, bytes BLOB NOT NULL, PRIMARY KEY (source, position, part, start)
   ) STRICT;
   CREATE TABLE history (step INTEGER PRIMARY KEY, label TEXT NOT NULL, document TEXT NOT NULL) STRICT;
   CREATE TABLE head (step INTEGER NOT NULL, revision INTEGER NOT NULL) STRICT;
   CREATE TABLE outcomes (
     id INTEGER PRIMARY KEY, hash TEXT NOT NULL UNIQUE, checksum INTEGER NOT NULL, outcome TEXT NOT NULL
   ) STRICT;`,
];

export const damagedError = (path: string): UserError =>
  new UserError(
    'damaged-project',
    `${path} is damaged and was left as it is. Open a backup or another copy.`,
  );

/** Refuses what is not a project of ours by its header alone, before SQLite can write to it. */
export function checkHeader(path: string): void {
  const header = Buffer.alloc(100);
  const file = openSync(path, 'r');
  try {
    readSync(file, header);
  } finally {
    closeSync(file);
  }
  if (header.toString('latin1', 0, 15) !== 'SQLite format 3' || header.readInt32BE(68) !== APPLICATION_ID) {
    throw new UserError('not-a-project', `${path} is not a Clusterwise project. Choose another file.`);
  }
  const version = header.readInt32BE(60);
  if (version < 1) throw damagedError(path);
  if (version > MIGRATIONS.length) {
    throw new UserError(
      'newer-project',
      `${path} was saved by a newer Clusterwise. Update the app to open it.`,
    );
  }
}

/** Brings a new or an older file up to date, wholly or not at all. */
export function migrate(db: Database): void {
  const version = db.pragma('user_version', { simple: true }) as number;
  if (version === MIGRATIONS.length) return;
  db.transaction(() => {
    for (const migration of MIGRATIONS.slice(version)) db.exec(migration);
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${MIGRATIONS.length}`);
  })();
}
