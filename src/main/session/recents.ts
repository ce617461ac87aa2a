import { randomUUID } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { z } from 'zod';
import type { RecentProject } from '@shared/state';
import { explainFileError } from '../file-errors';
import { fileKind, PROJECT_EXTENSION } from '../project/contents';

const MOST_RECENT = 12;
const LONGEST_NAME = 60;

const listSchema = z.array(z.object({ path: z.string(), openedAt: z.string() }));
type Entry = z.infer<typeof listSchema>[number];

/**
 * The projects that the Welcome screen offers. Named ones are listed in a file. Unnamed ones are found by
 * looking in their folder, so that no damage to the list can hide them.
 */
export class Recents {
  private readonly listPath: string;
  private readonly unnamedFolder: string;

  constructor(home: string) {
    this.listPath = join(home, 'recent.json');
    this.unnamedFolder = join(home, 'unnamed');
  }

  list(): RecentProject[] {
    return [...this.unnamedEntries(), ...this.namedEntries()]
      .sort((a, b) => b.openedAt.localeCompare(a.openedAt))
      .map(({ path, openedAt }) => ({
        path,
        openedAt,
        name: parse(path).name,
        unnamed: this.isUnnamed(path),
        exists: existsSync(path),
      }));
  }

  isUnnamed(path: string): boolean {
    return dirname(dirname(path)) === this.unnamedFolder && fileKind(path) === 'project';
  }

  /** A free path for an unnamed project. Each has a folder of its own, so that its file can bear its name. */
  newUnnamedPath(name: string): string {
    const folder = join(this.unnamedFolder, randomUUID());
    try {
      mkdirSync(folder, { recursive: true });
    } catch (error) {
      throw explainFileError(error, 'write', this.unnamedFolder);
    }
    const safeName = name.replace(/[\p{Cc}<>:"/\\|?*]/gu, ' ').slice(0, LONGEST_NAME);
    return join(folder, `${safeName.trim() || 'Untitled'}.${PROJECT_EXTENSION}`);
  }

  add(path: string): void {
    if (this.isUnnamed(path)) return;
    this.write([{ path, openedAt: new Date().toISOString() }, ...this.namedEntriesBut(path)]);
  }

  /** Takes a named project off the list, or deletes an unnamed one. */
  forget(path: string): void {
    if (this.isUnnamed(path)) rmSync(dirname(path), { recursive: true, force: true });
    else this.write(this.namedEntriesBut(path));
  }

  private unnamedEntries(): Entry[] {
    if (!existsSync(this.unnamedFolder)) return [];
    return readdirSync(this.unnamedFolder, { recursive: true, encoding: 'utf8' })
      .map((name) => join(this.unnamedFolder, name))
      .filter((path) => this.isUnnamed(path))
      .map((path) => ({ path, openedAt: statSync(path).mtime.toISOString() }));
  }

  private namedEntries(): Entry[] {
    try {
      return listSchema.parse(JSON.parse(readFileSync(this.listPath, 'utf8')));
    } catch {
      return [];
    }
  }

  private namedEntriesBut(path: string): Entry[] {
    return this.namedEntries().filter((entry) => entry.path !== path);
  }

  private write(entries: Entry[]): void {
    const temporary = `${this.listPath}.${process.pid}`;
    try {
      mkdirSync(dirname(this.listPath), { recursive: true });
      writeFileSync(temporary, JSON.stringify(entries.slice(0, MOST_RECENT)));
      renameSync(temporary, this.listPath);
    } catch {
      // The list is a convenience: failing to write it must not stop a project from opening or saving.
    }
  }
}
