import { closeSync, openSync, readSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import type { Database } from 'better-sqlite3';
import { damagedError, foreignError, newerError } from './faults';

/** "ClWs" in ASCII. */
const APPLICATION_ID = 0x436c5773;

/** Runs inside a transaction. One that changes the shape of the document calls `rewriteDocuments`. */
export type Migration = (db: Database) => void;

/** Entry n takes a file from version n to n + 1. Never change one that has been released: add another. */
export const MIGRATIONS: Migration[] = [
  (db) =>
    db.exec(`
      CREATE TABLE sources (
        number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, name TEXT NOT NULL, rows INTEGER NOT NULL,
        notices TEXT NOT NULL, choices TEXT, checksum INTEGER NOT NULL
      ) STRICT;
      CREATE TABLE columns (
        source TEXT NOT NULL, position INTEGER NOT NULL, header TEXT NOT NULL, info TEXT NOT NULL,
        PRIMARY KEY (source, position)
      ) STRICT;
      CREATE TABLE chunks (
        source TEXT NOT NULL, position INTEGER NOT NULL, part TEXT NOT NULL, start INTEGER NOT NULL,
        checksum INTEGER NOT NULL, bytes BLOB NOT NULL, PRIMARY KEY (source, position, part, start)
      ) STRICT;
      CREATE TABLE history (
        step INTEGER PRIMARY KEY, label TEXT NOT NULL, checksum INTEGER NOT NULL, document TEXT NOT NULL
      ) STRICT;
      CREATE TABLE head (
        step INTEGER NOT NULL, revision INTEGER NOT NULL, stamp TEXT NOT NULL, checksum INTEGER NOT NULL
      ) STRICT;
      CREATE TABLE outcomes (
        id INTEGER PRIMARY KEY, hash TEXT NOT NULL UNIQUE, checksum INTEGER NOT NULL, outcome TEXT NOT NULL
      ) STRICT;`),
  // Documents may now hold further data sets and saved variables, and those of format 1 are valid as they are. The
  // number rises so that an earlier release refuses the file before it reads or prunes anything.
  () => undefined,
];

/**
 * CRC-32 of the fields as a JSON array, continued over `content`. SQLite does not notice a changed byte inside
 * a value. The fields include the row's key, so that a sound row in the wrong place is noticed too.
 */
export const checksumOf = (fields: unknown[], content: string | Buffer = ''): number =>
  crc32(content, crc32(JSON.stringify(fields)));

function checkVersion(path: string, application: unknown, version: number, migrations: Migration[]): void {
  if (application !== APPLICATION_ID) throw foreignError(path);
  if (version < 1) throw damagedError(path);
  if (version > migrations.length) throw newerError(path);
}

/** Refuses what is not a project of ours by its header alone, before SQLite can put files beside it. */
export function checkHeader(path: string, migrations: Migration[]): void {
  const header = Buffer.alloc(100);
  const file = openSync(path, 'r');
  try {
    readSync(file, header);
  } finally {
    closeSync(file);
  }
  if (header.toString('latin1', 0, 15) !== 'SQLite format 3') throw foreignError(path);
  checkVersion(path, header.readInt32BE(68), header.readInt32BE(60), migrations);
}

const versionOf = (db: Database) => db.pragma('user_version', { simple: true }) as number;

/** The file's version, provided that the migrations cover it. */
export function knownVersion(db: Database, migrations: Migration[]): number {
  const version = versionOf(db);
  checkVersion(db.name, db.pragma('application_id', { simple: true }), version, migrations);
  return version;
}

/** A table of plain columns has brackets only around them and around its key, so it can hold no expression. */
const isPlainTable = (sql: string): boolean =>
  /^CREATE TABLE \w+ \([\w\s,"]+(PRIMARY KEY \([\w\s,]+\)\s*)?\) STRICT$/.test(sql);

/** A trigger, a view or an expression would run the sender's SQL when the project is read or edited. */
export function checkDefinitions(db: Database): void {
  const definitions = db
    .prepare<[], string>('SELECT sql FROM sqlite_schema WHERE sql NOT NULL')
    .pluck()
    .all();
  if (!definitions.every(isPlainTable)) throw damagedError(db.name);
}

/** Also visits every page of the file. */
export function checkStructure(db: Database): void {
  checkDefinitions(db);
  if (db.pragma('quick_check(1)', { simple: true }) !== 'ok') throw damagedError(db.name);
}

/** Brings a new or an older file up to date, wholly or not at all. */
export function migrate(db: Database, migrations: Migration[]): void {
  db.transaction(() => {
    for (const migration of migrations.slice(versionOf(db))) migration(db);
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${migrations.length}`);
  }).immediate();
}
