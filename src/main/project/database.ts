import { rmSync, writeFileSync } from 'node:fs';
import type { Database } from 'better-sqlite3';
import { UserError } from '@shared/errors';
import type { ExportRecord } from '@shared/exports';
import { sourcesOf } from '@contract/data-sets';
import type { ProjectDocument } from '@contract/project';
import { errorCode, explainFileError, isOutOfMemory } from '../file-errors';
import { attempt, followLinks, writeWhole } from '../temporary-files';
import type { Head, SourceOutline, SummarisedSource } from './contents';
import { deleteExport, readExports, writeExport } from './export-table';
import { damagedError, foreignError, newerError } from './faults';
import { checkDefinitions, checkStructure, migrate, MIGRATIONS } from './format';
import {
  amendEdit,
  appendEdit,
  type History,
  newHistory,
  readHead,
  readHistory,
  travel,
  writeHistory,
} from './history-table';
import { pruneOutcomes, readOutcome, readOutcomes, writeOutcome } from './outcome-table';
import { checkNotInUse, connect, ProjectFile } from './project-file';
import { holdsSource, pruneSources, readOutlines, readSources, writeSource } from './source-table';

/** All that a project file holds. */
interface Whole {
  /** The data that the project began with come first. */
  sources: SummarisedSource[];
  history: History;
  revision: number;
  outcomes: Map<string, unknown>;
  exports: ExportRecord[];
}

const holdsAttached = (db: Database, document: ProjectDocument): boolean =>
  sourcesOf(document).every((id) => holdsSource(db, id));

function readAll(db: Database): ReturnType<typeof readSources> & { head: Head } {
  checkStructure(db);
  // These throw if their tables are damaged.
  readHistory(db);
  readOutcome(db, '');
  readExports(db);
  const head = readHead(db);
  if (!holdsAttached(db, head.document)) throw damagedError(db.name);
  return { ...readSources(db), head };
}

function readWithoutCells(db: Database): { sources: SourceOutline[]; head: Head } {
  checkDefinitions(db);
  return { head: readHead(db), sources: readOutlines(db) };
}

/** Names the project itself, since it may have been read from a temporary copy. */
function explainRefusal(error: unknown, path: string): unknown {
  if (errorCode(error) === 'newer-project') return newerError(path);
  if (['not-a-project', 'SQLITE_NOTADB'].includes(errorCode(error))) return foreignError(path);
  const explained = explainFileError(error, 'read', path);
  return errorCode(explained) === 'file' || isOutOfMemory(error) ? explained : damagedError(path);
}

/** After an edit: checks that the tables which it attaches are stored, and drops those that no step needs. */
function settleSources(db: Database, document: ProjectDocument): void {
  if (!holdsAttached(db, document))
    throw new UserError(
      'invalid',
      'The edit attaches a table that the project does not hold. Nothing was changed.',
    );
  pruneSources(db);
}

/** One project file, by its tables. It lives in the storage worker; each change is one transaction. */
export class ProjectDatabase {
  private current?: ProjectFile;

  constructor(private readonly migrations = MIGRATIONS) {}

  /** `outcomes` are results by the hashes of their jobs. */
  create(
    path: string,
    source: SummarisedSource,
    document: ProjectDocument,
    others: SummarisedSource[] = [],
    outcomes = new Map<string, unknown>(),
  ): Head {
    const history = newHistory(document);
    return this.writeFile(path, {
      sources: [source, ...others],
      history,
      revision: 0,
      outcomes,
      exports: [],
    });
  }

  /** Reads and checks the whole project. Nothing is written to the file before `claim`, or the first change. */
  open(path: string): ReturnType<typeof readAll> {
    this.resume(path, '');
    return this.finishOpening();
  }

  /** The first half of `open`, whose time does not grow with the rows. Outcomes can be read after it. */
  beginOpening(path: string): ReturnType<typeof readWithoutCells> {
    this.resume(path, '');
    return this.readOrRefuse(readWithoutCells);
  }

  finishOpening(): ReturnType<typeof readAll> {
    return this.readOrRefuse(readAll);
  }

  /** Goes on with a project that has been read already, whose head has this stamp. */
  resume(path: string, stamp: string): void {
    this.close();
    this.current = new ProjectFile(path, this.migrations);
    this.current.stamp = stamp;
  }

  /** Becomes or remains the file's one writer, or throws the reason why no change can be saved. */
  claim(): void {
    this.explained(() => this.file.claim());
  }

  checkNotInUse(path: string): void {
    checkNotInUse(path);
  }

  /** `added` is a new table that the document attaches. */
  edit(revision: number, label: string, document: ProjectDocument, added?: SummarisedSource): Head {
    return this.write((db) => {
      const head = appendEdit(db, revision, label, document);
      if (added) writeSource(db, added);
      settleSources(db, document);
      return head;
    });
  }

  /** Makes an edit in place of the last one. */
  amend(revision: number, label: string, document: ProjectDocument): Head {
    return this.write((db) => {
      const head = amendEdit(db, revision, label, document);
      settleSources(db, document);
      return head;
    });
  }

  travel(revision: number, direction: -1 | 1): Head {
    return this.write((db) => travel(db, revision, direction));
  }

  readOutcome(hash: string): unknown {
    return readOutcome(this.file.db, hash);
  }

  /** Also drops old outcomes, other than those `inUse`. */
  writeOutcome(hash: string, outcome: unknown, inUse: string[]): void {
    this.write((db) => {
      writeOutcome(db, hash, outcome);
      pruneOutcomes(db, [hash, ...inUse]);
    });
  }

  readExports(): ExportRecord[] {
    return readExports(this.file.db);
  }

  writeExport(record: ExportRecord): void {
    this.write((db) => writeExport(db, record));
  }

  deleteExport(path: string): void {
    this.write((db) => deleteExport(db, path));
  }

  /**
   * Writes the project to `path`, and goes on there. The data and the document come from memory, so this works
   * whatever has become of the file. The undo history, outcomes and exports are added if it still yields them.
   */
  saveAs(
    path: string,
    sources: SummarisedSource[],
    { document, revision }: Head,
    unstored = new Map<string, unknown>(),
  ): Head {
    const { file } = this;
    const whole: Whole = {
      sources,
      history: newHistory(document),
      revision,
      outcomes: unstored,
      exports: [],
    };
    attempt(() => (whole.outcomes = new Map([...readOutcomes(file.db), ...unstored])));
    attempt(() =>
      file.db.transaction(() => {
        file.checkStamp(file.db);
        whole.history = readHistory(file.db);
        whole.exports = readExports(file.db);
      })(),
    );
    return this.writeFile(path, whole);
  }

  close(): void {
    this.current?.close();
    this.current = undefined;
  }

  private get file(): ProjectFile {
    if (!this.current) throw new UserError('no-project', 'The project has been closed. Open it again.');
    return this.current;
  }

  private readOrRefuse<Read extends { head: Head }>(read: (db: Database) => Read): Read {
    const { file } = this;
    try {
      const opened = file.db.transaction(read)(file.db);
      file.stamp = opened.head.stamp;
      return opened;
    } catch (error) {
      this.close();
      throw explainRefusal(error, file.path);
    }
  }

  private writeFile(path: string, whole: Whole): Head {
    let head!: Head;
    try {
      writeWhole(path, (temporary, target) => {
        writeFileSync(temporary, '');
        head = this.fill(temporary, whole);
        // Windows cannot replace a file that is open.
        if (this.current && followLinks(this.current.path) === target) this.current.close();
        checkNotInUse(target);
        // A journal left by an earlier file of this name would be played back into the new one.
        rmSync(`${target}-journal`, { force: true });
      });
    } catch (error) {
      throw explainFileError(error, 'write', path);
    }
    this.resume(path, head.stamp);
    attempt(() => this.file.claim());
    return head;
  }

  private fill(path: string, { sources, history, revision, outcomes, exports }: Whole): Head {
    const db = connect(path);
    try {
      // SQLite reads a page at a time, and the columns are most of the file.
      db.pragma('page_size = 32768');
      db.pragma('journal_mode = MEMORY');
      return db.transaction(() => {
        migrate(db, this.migrations);
        writeHistory(db, history, revision);
        const isReachable = (id: string) => history.entries.some(({ document }) => document.includes(id));
        for (const source of sources.filter(({ id }, index) => index === 0 || isReachable(id)))
          writeSource(db, source);
        for (const [hash, outcome] of outcomes) writeOutcome(db, hash, outcome);
        for (const record of exports) writeExport(db, record);
        return readHead(db);
      })();
    } finally {
      db.close();
    }
  }

  private write<Result>(change: (db: Database) => Result): Result {
    return this.explained(() => this.file.write(change));
  }

  private explained<Result>(step: () => Result): Result {
    try {
      return step();
    } catch (error) {
      throw explainFileError(error, 'write', this.file.path);
    }
  }
}
