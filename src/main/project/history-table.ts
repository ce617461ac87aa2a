import type { Database } from 'better-sqlite3';
import { UserError } from '@shared/errors';
import { documentSchema, type ProjectDocument } from '@shared/project';
import type { Head } from './contents';
import { damagedError } from './format';

export const UNDO_STEPS = 200;

// Each row of `history` is a document with the label of the edit that made it; `head` points at the current one.

function position(db: Database): { step: number; revision: number } {
  const head = db.prepare<[], { step: number; revision: number }>('SELECT step, revision FROM head').get();
  if (!head) throw damagedError(db.name);
  return head;
}

function entry(db: Database, step: number) {
  return db
    .prepare<[number], { label: string; document: string }>(
      'SELECT label, document FROM history WHERE step = ?',
    )
    .get(step);
}

/** The current step, provided that no other process has edited the file since `revision`. */
function stepAt(db: Database, revision: number): number {
  const head = position(db);
  if (head.revision === revision) return head.step;
  throw new UserError(
    'changed-elsewhere',
    `${db.name} was changed in another window. Close the project here and open it again to see those changes.`,
  );
}

function moveTo(db: Database, step: number): void {
  db.prepare('UPDATE head SET step = ?, revision = revision + 1').run(step);
}

export function startHistory(db: Database, document: ProjectDocument): void {
  db.prepare("INSERT INTO history VALUES (0, '', ?)").run(JSON.stringify(document));
  db.exec('INSERT INTO head VALUES (0, 0)');
}

export function readHead(db: Database): Head {
  const { step, revision } = position(db);
  const current = entry(db, step);
  if (!current) throw damagedError(db.name);
  return {
    revision,
    document: documentSchema.parse(JSON.parse(current.document)),
    undo: entry(db, step - 1) ? current.label : null,
    redo: entry(db, step + 1)?.label ?? null,
  };
}

export function appendEdit(db: Database, revision: number, label: string, document: ProjectDocument): Head {
  const step = stepAt(db, revision) + 1;
  db.prepare('DELETE FROM history WHERE step >= ? OR step < ?').run(step, step - UNDO_STEPS);
  db.prepare('INSERT INTO history VALUES (?, ?, ?)').run(step, label, JSON.stringify(document));
  moveTo(db, step);
  return readHead(db);
}

/** Undoes or redoes one edit. At either end of the history it does nothing. */
export function travel(db: Database, revision: number, direction: -1 | 1): Head {
  const step = stepAt(db, revision) + direction;
  if (entry(db, step)) moveTo(db, step);
  return readHead(db);
}
