import type { Database } from 'better-sqlite3';
import type { ExportRecord } from '@shared/exports';

// Exports are kept outside the document and its history, since undo cannot take back a file.
// The first export makes the table, so that a project without one can still be opened read-only.

export function readExports(db: Database): ExportRecord[] {
  if (!db.prepare("SELECT 1 FROM sqlite_schema WHERE type = 'table' AND name = 'exports'").get()) return [];
  return db.prepare<[], ExportRecord>('SELECT path, "table", fingerprint FROM exports ORDER BY path').all();
}

export function writeExport(db: Database, record: ExportRecord): void {
  db.exec(
    'CREATE TABLE IF NOT EXISTS exports (path TEXT PRIMARY KEY, "table" TEXT NOT NULL, fingerprint TEXT NOT NULL) STRICT',
  );
  db.prepare('INSERT OR REPLACE INTO exports VALUES (@path, @table, @fingerprint)').run(record);
}

export function deleteExport(db: Database, path: string): void {
  if (readExports(db).length > 0) db.prepare('DELETE FROM exports WHERE path = ?').run(path);
}
