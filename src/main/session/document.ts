import { randomUUID } from 'node:crypto';
import { parse } from 'node:path';
import { UserError } from '@shared/errors';
import type { ProjectDocument } from '@shared/project';
import type { ProjectState } from '@shared/state';
import { withAttached } from '../project/attached';
import type { Head, SummarisedSource } from '../project/contents';
import type { Storage } from '../project/storage';
import { createQueue } from '../queue';

export interface ProjectLocation {
  path: string;
  unnamed: boolean;
}

function checkIds({ models, tables, attached = [] }: ProjectDocument): void {
  if (new Set(attached.map(({ name }) => name)).size < attached.length)
    throw new UserError('invalid', 'The edit gives two attached tables the same name. Nothing was changed.');
  if ([models, tables].every((items) => new Set(items.map(({ id }) => id)).size === items.length)) return;
  throw new UserError('invalid', 'The edit gives two models or two tables the same id. Nothing was changed.');
}

/** The open project's document, its undo history and its file. A change shows only once it is on disk. */
export class SavedDocument {
  private readonly key = randomUUID();
  private readonly enqueue = createQueue();

  constructor(
    private readonly storage: Storage,
    public location: ProjectLocation,
    private head: Head,
    private readonly onChange: () => void,
  ) {}

  get current(): ProjectDocument {
    return this.head.document;
  }

  get state(): ProjectState {
    const { path, unnamed } = this.location;
    return { key: this.key, name: parse(path).name, path: unnamed ? null : path, ...this.head };
  }

  edit(revision: number, label: string, document: ProjectDocument): Promise<ProjectState> {
    return this.change(async () => {
      if (revision !== this.head.revision) {
        throw new UserError(
          'stale-revision',
          'The project changed before this edit arrived. Make the edit again.',
        );
      }
      checkIds(document);
      this.head = await this.storage.call('edit', revision, label, document);
    });
  }

  /** Stores a further table and attaches it, as one edit. Answers with the name that it got. */
  async attach(source: SummarisedSource): Promise<string> {
    let name = source.name;
    await this.change(async () => {
      const document = withAttached(this.current, source);
      name = document.attached?.at(-1)?.name ?? name;
      this.head = await this.storage.call('edit', this.head.revision, `Attach ${name}`, document, source);
    });
    return name;
  }

  /** Stores a table and makes it the main data, as one edit. */
  replaceSource(source: SummarisedSource): Promise<ProjectState> {
    return this.change(async () => {
      const document = { ...this.current, source: source.id };
      const label = `Update the data from ${source.name}`;
      this.head = await this.storage.call('edit', this.head.revision, label, document, source);
    });
  }

  /** Undoes (-1) or redoes (1) one edit. */
  travel(direction: -1 | 1): Promise<ProjectState> {
    return this.change(async () => {
      this.head = await this.storage.call('travel', this.head.revision, direction);
    });
  }

  saveAs(path: string): Promise<ProjectState> {
    return this.change(async () => {
      if (path !== this.location.path) await this.storage.call('saveAs', path);
      this.location = { path, unnamed: false };
    });
  }

  /** Resolves once every change asked for so far is saved. */
  flush(): Promise<void> {
    return this.enqueue(() => Promise.resolve());
  }

  private change(save: () => Promise<void>): Promise<ProjectState> {
    return this.enqueue(async () => {
      await save();
      this.onChange();
      return this.state;
    });
  }
}
