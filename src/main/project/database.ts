import { randomUUID } from 'node:crypto';
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { UserError } from '@shared/errors';
import type { ExportRecord } from '@shared/exports';
import type { ProjectDocument } from '@shared/project';
import { explainFileError } from '../file-errors';
import type { Head, SummarisedSource } from './contents';
import { deleteExport, readExports, writeExport } from './export-table';
import { checkHeader, damagedError, migrate } from './format';
import { appendEdit, readHead, startHistory, travel } from './history-table';
import { pruneOutcomes, readOutcome, writeOutcome } from './outcome-table';
import { holdsSource, pruneSources, readSources, writeSource } from './source-table';

/** SQLite's default rollback journal is kept: unlike WAL, it leaves one file that can be mailed or synced. */
function connect(path: string, readonly = false): Database {
  const db = new Sqlite(path, { readonly, fileMustExist: true });
  db.pragma('trusted_schema = OFF');
  return db;
}

/** Has `fill` write an empty file beside `path`, then renames it, so that `path` is never half written. */
function writeWhole(path: string, fill: (temporary: string) => void): void {
  const temporary = join(dirname(path), `.${randomUUID()}.tmp`);
  try {
    writeFileSync(temporary, '');
    try {
      fill(temporary);
      renameSync(temporary, path);
      // A journal left by the file that was replaced would be played back into the new one.
      rmSync(`${path}-journal`, { force: true });
    } finally {
      rmSync(temporary, { force: true });
    }
  } catch (error) {
    throw explainFileError(error, 'write', path);
  }
}

const holdsAttached = (db: Database, { source: main, attached = [] }: ProjectDocument): boolean =>
  (main === undefined || holdsSource(db, main)) && attached.every(({ source }) => holdsSource(db, source));

/** The only connection to one project file. It lives in the storage worker; each change is one transaction. */
export class ProjectDatabase {
  private connection?: Database;

  create(
    path: string,
    source: SummarisedSource,
    document: ProjectDocument,
    others: SummarisedSource[] = [],
  ): Head {
    writeWhole(path, (temporary) => {
      const db = connect(temporary);
      try {
        // SQLite reads a page at a time, and the columns are most of the file.
        db.pragma('page_size = 32768');
        db.transaction(() => {
          migrate(db);
          for (const table of [source, ...others]) writeSource(db, table);
          startHistory(db, document);
        })();
      } finally {
        db.close();
      }
    });
    this.connection = connect(path);
    return readHead(this.db);
  }

  open(path: string, { readonly = false } = {}): ReturnType<typeof readSources> & { head: Head } {
    try {
      checkHeader(path);
      this.connection = connect(path, readonly);
      if (this.db.pragma('quick_check(1)', { simple: true }) !== 'ok') throw damagedError(path);
      migrate(this.db);
      const head = readHead(this.db);
      if (!holdsAttached(this.db, head.document)) throw damagedError(path);
      return { ...readSources(this.db), head };
    } catch (error) {
      this.close();
      const explained = explainFileError(error, 'read', path);
      throw explained instanceof UserError ? explained : damagedError(path);
    }
  }

  /** `added` is a new table that the document attaches. */
  edit(revision: number, label: string, document: ProjectDocument, added?: SummarisedSource): Head {
    return this.write((db) => {
      const head = appendEdit(db, revision, label, document);
      if (added) writeSource(db, added);
      if (!holdsAttached(db, document))
        throw new UserError(
          'invalid',
          'The edit attaches a table that the project does not hold. Nothing was changed.',
        );
      pruneSources(db);
      return head;
    });
  }

  travel(revision: number, direction: -1 | 1): Head {
    return this.write((db) => travel(db, revision, direction));
  }

  readOutcome(hash: string): unknown {
    return readOutcome(this.db, hash);
  }

  /** Also drops old outcomes, other than those `inUse`. */
  writeOutcome(hash: string, outcome: unknown, inUse: string[]): void {
    this.write((db) => {
      writeOutcome(db, hash, outcome);
      pruneOutcomes(db, [hash, ...inUse]);
    });
  }

  readExports(): ExportRecord[] {
    return readExports(this.db);
  }

  writeExport(record: ExportRecord): void {
    this.write((db) => writeExport(db, record));
  }

  deleteExport(path: string): void {
    this.write((db) => deleteExport(db, path));
  }

  /** Copies the project to `path`, and goes on in the copy. */
  saveAs(path: string): void {
    writeWhole(path, (temporary) => this.db.prepare('VACUUM INTO ?').run(temporary));
    const copy = connect(path);
    this.close();
    this.connection = copy;
  }

  close(): void {
    this.connection?.close();
    this.connection = undefined;
  }

  private get db(): Database {
    if (!this.connection) throw new UserError('no-project', 'The project has been closed. Open it again.');
    return this.connection;
  }

  private write<Result>(change: (db: Database) => Result): Result {
    const { db } = this;
    try {
      return db.transaction(change).immediate(db);
    } catch (error) {
      throw explainFileError(error, 'write', db.name);
    }
  }
}
