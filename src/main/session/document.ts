import { randomUUID } from 'node:crypto';
import { parse } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { applySplice, type EditMarks, type PartingEdit } from '@contract/edits/differences';
import { type Problem, toProblem, UserError } from '@shared/errors';
import type { SetName } from '@contract/data-sets';
import type { ProjectDocument } from '@contract/project';
import type { ProjectState } from '@contract/state';
import { withAttached, withNewSet, withSetSource } from '../analysis/attached';
import type { Head, SummarisedSource } from '../project/contents';
import type { Storage } from '../project/storage';
import { createQueue } from '../queue';
import { followLinks } from '../temporary-files';

export interface ProjectLocation {
  path: string;
  unnamed: boolean;
}

interface Change {
  label: string;
  save: () => Promise<Head>;
}

/** A window's edit, the revision that it made, and the document that undoing it would bring back. */
interface MadeEdit extends EditMarks {
  revision: number;
  before: ProjectDocument;
}

const staleError = () =>
  new UserError(
    'stale-revision',
    'The project changed before this edit arrived, perhaps in another tab. Make the edit again.',
  );

/** The faults after which the project is nowhere but in memory. */
const FILE_LOST = ['file-gone', 'changed-elsewhere'];

function checkIds({ models, tables, attached = [], datasets = [] }: ProjectDocument): void {
  if (new Set(datasets.map(({ name }) => name)).size < datasets.length)
    throw new UserError('invalid', 'The edit gives two data sets the same name. Nothing was changed.');
  if (new Set(attached.map(({ name }) => name)).size < attached.length)
    throw new UserError('invalid', 'The edit gives two attached tables the same name. Nothing was changed.');
  if ([models, tables].every((items) => new Set(items.map(({ id }) => id)).size === items.length)) return;
  throw new UserError('invalid', 'The edit gives two models or two tables the same id. Nothing was changed.');
}

export function projectState(key: string, { path, unnamed }: ProjectLocation, head: Head): ProjectState {
  const { revision, document, undo, redo } = head;
  return { key, name: parse(path).name, path: unnamed ? null : path, revision, document, undo, redo };
}

/** The open project's document, its undo history and its file. A change shows only once it is on disk. */
export class SavedDocument {
  /** Why the file takes no changes, while it does not. */
  fault?: Problem;
  /** The last change that the fault kept out. It is made once there is a file to take it. */
  private refused?: Change;
  /** Whether the file was ever ours to write, as opposed to read-only or another window's from the start. */
  owned = false;
  private lastEdit?: MadeEdit;
  private readonly enqueue = createQueue();

  constructor(
    private readonly storage: Storage,
    public location: ProjectLocation,
    private head: Head,
    private readonly onChange: () => void,
    private readonly key: string = randomUUID(),
  ) {
    storage.place = () => [this.location.path, this.head.stamp];
  }

  get current(): ProjectDocument {
    return this.head.document;
  }

  get state(): ProjectState {
    return {
      ...projectState(this.key, this.location, this.head),
      ...(this.fault && { fault: { problem: this.fault, refused: this.refused?.label } }),
    };
  }

  /** Whether closing now would lose work that was saved. */
  get onlyInMemory(): boolean {
    return this.owned && FILE_LOST.includes(this.fault?.code ?? '');
  }

  isAt(path: string): boolean {
    return followLinks(path) === followLinks(this.location.path);
  }

  /** `key` is that of the project which the edit was made in; another tab may have opened another since. */
  edit(
    revision: number,
    label: string,
    document: ProjectDocument,
    key = this.key,
    marks: EditMarks = {},
  ): Promise<ProjectState> {
    return this.change(() => {
      if (revision !== this.head.revision || key !== this.key) throw staleError();
      return this.windowEdit(label, document, marks);
    });
  }

  /**
   * Makes the edits that a closing page sent but never saw confirmed. The first of them may already have arrived
   * separately, or may arrive later.
   */
  catchUp(revision: number, key: string, edits: PartingEdit[]): Promise<void> {
    return this.enqueue(async () => {
      const arrived = edits.findIndex(({ id }) => id === this.editAtHead?.id) + 1;
      if (revision + arrived !== this.head.revision || key !== this.key) throw staleError();
      for (const { label, splice, ...marks } of edits.slice(arrived)) {
        const document = applySplice(this.current, splice);
        if (!document)
          throw new UserError(
            'invalid',
            `“${label}” cannot be applied to the project as it is now. Nothing was changed.`,
          );
        await this.make(this.windowEdit(label, document, marks)).finally(this.onChange);
      }
    });
  }

  /** Stores a further table and attaches it, as one edit. Answers with the name that it got. */
  async attach(source: SummarisedSource): Promise<string> {
    let name = source.name;
    await this.change(() => {
      const document = withAttached(this.current, source);
      name = document.attached?.at(-1)?.name ?? name;
      return this.editTo(`Attach ${name}`, document, source);
    });
    return name;
  }

  addSet(source: SummarisedSource): Promise<ProjectState> {
    return this.change(() => this.editTo(`Add ${source.name}`, withNewSet(this.current, source), source));
  }

  /** Stores a table and makes a set start from it, as one edit. */
  replaceSource(source: SummarisedSource, set?: SetName): Promise<ProjectState> {
    const label = `Update the data from ${source.name}`;
    return this.change(() => this.editTo(label, withSetSource(this.current, set, source), source));
  }

  /** Undoes (-1) or redoes (1) one edit. */
  travel(direction: -1 | 1): Promise<ProjectState> {
    return this.change(() => ({
      label: direction < 0 ? 'Undo' : 'Redo',
      save: () => this.storage.call('travel', this.head.revision, direction),
    }));
  }

  /** Goes on in a copy, which also gets the refused change. If that fails again, `fault` says why. */
  saveAs(
    location: ProjectLocation,
    sources: () => SummarisedSource[],
    outcomes: Map<string, unknown>,
  ): Promise<ProjectState> {
    return this.enqueue(async () => {
      const inPlace = this.isAt(location.path) && (await this.claim());
      if (!inPlace)
        this.head = await this.storage.call('saveAs', location.path, sources(), this.head, outcomes);
      this.location = location;
      // The copy may lack the history that a run of typing would amend.
      this.lastEdit = undefined;
      return this.recover();
    });
  }

  /** Tries the file again, and then the refused change. */
  retry(): Promise<ProjectState> {
    return this.enqueue(() => this.recover());
  }

  /** Finds out whether the file still takes changes, once every change asked for so far is saved. */
  check(): Promise<void> {
    return this.enqueue(async () => {
      if (!(await this.claim())) this.onChange();
    });
  }

  /** Takes note of a write that failed, other than a change. */
  report(error: unknown): void {
    this.fault = toProblem(error);
    this.onChange();
  }

  /** Resolves once every change asked for so far is saved. */
  flush(): Promise<void> {
    return this.enqueue(() => Promise.resolve());
  }

  private async claim(): Promise<boolean> {
    try {
      await this.storage.call('claim');
      return (this.owned = true);
    } catch (error) {
      this.fault = toProblem(error);
      return false;
    }
  }

  private async recover(): Promise<ProjectState> {
    if (await this.claim()) {
      this.fault = undefined;
      if (this.refused) await this.make(this.refused).catch(() => undefined);
    }
    this.onChange();
    return this.state;
  }

  /** The window's last edit, unless something else has changed the document since. */
  private get editAtHead(): MadeEdit | undefined {
    return this.lastEdit?.revision === this.head.revision ? this.lastEdit : undefined;
  }

  private windowEdit(label: string, document: ProjectDocument, marks: EditMarks): Change {
    checkIds(document);
    return { label, save: () => this.saveEdit(label, document, marks) };
  }

  /** A run of typing is one step of undo, or none if it ends where it began. */
  private async saveEdit(label: string, document: ProjectDocument, { id, run }: EditMarks): Promise<Head> {
    const { revision } = this.head;
    const continued = run !== undefined && run === this.editAtHead?.run ? this.editAtHead : undefined;
    const before = continued?.before ?? this.current;
    const takenBack = continued && isDeepStrictEqual(document, before);
    const head = await (takenBack
      ? this.storage.call('travel', revision, -1)
      : this.storage.call(continued ? 'amend' : 'edit', revision, label, document));
    this.lastEdit = { id, run: takenBack ? undefined : run, revision: head.revision, before };
    return head;
  }

  private editTo(label: string, document: ProjectDocument, added?: SummarisedSource): Change {
    return { label, save: () => this.storage.call('edit', this.head.revision, label, document, added) };
  }

  private async make(change: Change): Promise<void> {
    try {
      this.head = await change.save();
      this.fault = this.refused = undefined;
      this.owned = true;
    } catch (error) {
      const problem = toProblem(error);
      // These errors are about the change itself, so saving to another file would not help.
      if (['invalid', 'newer-project'].includes(problem.code)) throw error;
      [this.fault, this.refused] = [problem, change];
      throw error;
    }
  }

  private change(plan: () => Change): Promise<ProjectState> {
    return this.enqueue(async () => {
      await this.make(plan()).finally(this.onChange);
      return this.state;
    });
  }
}
