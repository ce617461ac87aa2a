import { dirname, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { ApiInput, ApiOutput } from '@contract/api';
import { toProblem, UserError } from '@shared/errors';
import type { ImportChoices } from '@shared/import';
import type { SimulationChoices } from '@shared/simulation-run';
import type { AppEvent, AppState, ProjectState } from '@contract/state';
import { EXAMPLES } from '../examples/index';
import { DATA_EXTENSIONS } from '../import/index';
import { JobPool } from '../jobs/pool';
import { appHome, VERSION } from '../locations';
import { ANALYSIS_EXTENSION, PROJECT_EXTENSION } from '../project/contents';
import { withStorage } from '../project/storage';
import { createQueue } from '../queue';
import { Activities } from './activities';
import { Events } from './events';
import { PendingImport } from './imports';
import { type LoadOptions, ProjectLoader } from './loader';
import { Opening } from './opening';
import type { Preview } from './preview';
import { Recents } from './recents';
import { rehearse } from './rehearsal';
import { Simulations } from './simulations';
import { Windows } from './windows';
import { type LoadedProject, type Pools, Workspace } from './workspace';

/** All that differs between Electron and the browser. */
export interface Host {
  kind: AppState['host'];
  /** Where file dialogs start, until the user has opened or saved a file. */
  folder: string;
  chooseFile?(options: ApiInput<'files/choose'>, folder: string): Promise<string | null>;
  /** Writes the system's clipboard. A page may do that only in answer to a click, which a native menu is not. */
  copy?(contents: ApiOutput<'tables/clipboard'>): Promise<void>;
}

const OPENING = 'open';
/** Long enough for the window to paint a project that has just opened. */
const REHEARSAL_DELAY_MS = 300;

type Load = (options: LoadOptions) => Promise<LoadedProject>;

/** The running app: which project is open, and the services that outlive a project. */
export class Session {
  readonly events = new Events();
  readonly windows = new Windows();
  readonly activities = new Activities(this.events.emit);
  readonly pools: Pools = { data: new JobPool({ workers: 2 }), estimation: new JobPool({ workers: 2 }) };
  readonly pendingImport = new PendingImport(this.pools.data);
  readonly simulations: Simulations = new Simulations(
    this.pools.estimation,
    this.activities,
    () => this.current?.workspace,
  );
  folder: string;
  /** The project on show, while its columns are read. `workspace` is still the one before it. */
  opening?: Opening;
  private readonly recents = new Recents(appHome());
  private readonly loader = new ProjectLoader(this.recents, this.pools.data);
  /** Opening, closing and renaming take turns. */
  private readonly enqueue = createQueue();
  /** The unfinished edits and exports that waited for a project's columns. Leaving the project waits for them. */
  private readonly heldWork = new Set<Promise<unknown>>();
  private rehearsed = false;
  private current?: { project: LoadedProject; workspace: Workspace; isExample: boolean; warned?: boolean };

  constructor(readonly host: Host) {
    this.folder = host.folder;
  }

  get state(): AppState {
    return {
      host: this.host.kind,
      version: VERSION,
      open: this.opening?.preview.state ?? this.current?.workspace.state ?? null,
      recent: this.recents.list(),
      examples: EXAMPLES,
      extensions: { data: [...DATA_EXTENSIONS], project: [PROJECT_EXTENSION, ANALYSIS_EXTENSION] },
      folder: this.folder,
    };
  }

  get workspace(): Workspace {
    if (!this.current)
      throw new UserError('no-project', 'No project is open. Open a data file or a project.');
    return this.current.workspace;
  }

  open(file: string): Promise<AppState> {
    const path = resolve(file);
    if (this.opening?.preview.path === path) return this.opening.hold(() => this.state);
    if (this.isOpen(path)) return this.opening ? this.stay(path) : Promise.resolve(this.state);
    return this.replace(async (options) => {
      const project = await this.loader.file(path, options);
      if (!this.recents.isUnnamed(path)) this.folder = dirname(path);
      return project;
    });
  }

  /** Reads the open project's file anew, after something else has changed it. */
  reopen(): Promise<AppState> {
    const { path } = this.workspace.document.location;
    return this.replace((options) => this.loader.file(path, options));
  }

  openData(path: string, choices: ImportChoices): Promise<AppState> {
    return this.replace(async (options) => {
      const project = await this.loader.data(await this.pendingImport.read(path, choices, options), options);
      if (!this.pendingImport.isUpload(path)) this.folder = dirname(path);
      return project;
    });
  }

  openTemporary(path: string): Promise<AppState> {
    return this.replace((options) => this.loader.temporaryFile(path, options));
  }

  openExample(id: string): Promise<AppState> {
    return this.replace((options) => this.loader.example(id, options), { isExample: true });
  }

  openSimulated(choices: SimulationChoices): Promise<AppState> {
    return this.replace((options) => this.loader.simulated(choices, options), { isExample: true });
  }

  saveAs(path: string): Promise<ProjectState> {
    return this.enqueue(async () => {
      if (this.recents.isUnnamed(path)) {
        throw new UserError(
          'file',
          'That folder is where Clusterwise keeps unnamed projects. Choose another.',
        );
      }
      const { document } = this.workspace;
      await document.check();
      const before = document.location;
      // A draft that another window has open, or has changed, is not ours to delete.
      const isOurs = !document.fault?.code.endsWith('-elsewhere');
      await this.workspace.saveAs({ path, unnamed: false });
      if (before.unnamed && isOurs) this.recents.forget(before.path);
      this.recents.add(path);
      this.folder = dirname(path);
      this.announce();
      return document.state;
    });
  }

  forget(file: string): Promise<AppState> {
    const path = resolve(file);
    return this.enqueue(async () => {
      if (this.recents.isUnnamed(path)) {
        if (this.isOpen(path)) await this.closeCurrent();
        await withStorage((storage) => storage.call('checkNotInUse', path));
      }
      this.recents.forget(path);
      return this.announce();
    });
  }

  /** Cancels a model's job by the model's id, or an activity by its own. */
  cancel(id: string): void {
    if (id === OPENING && this.heldWork.size > 0) return;
    this.activities.cancel(id);
    if (!this.opening) this.current?.workspace.models.cancel(id);
  }

  /** Has each window save what is being typed. Resolves once all have, or after a short wait, and never rejects. */
  flushWindows(): Promise<void> {
    return this.windows.flush();
  }

  async close(): Promise<AppState> {
    if (this.heldWork.size > 0) await Promise.allSettled(this.heldWork);
    this.activities.cancelAll();
    return this.enqueue(async () => {
      await this.rescue();
      await this.closeCurrent();
      return this.announce();
    });
  }

  async shutDown(): Promise<void> {
    await this.close().catch(() => this.close());
    await this.pendingImport.discard();
    await Promise.all([this.pools.data.close(), this.pools.estimation.close()]);
  }

  /** Goes back to the open project from one that is still loading. */
  private async stay(path: string): Promise<AppState> {
    this.cancel(OPENING);
    await this.enqueue(() => Promise.resolve());
    return this.open(path);
  }

  private isOpen(path: string): boolean {
    return this.current?.workspace.document.isAt(path) ?? false;
  }

  /** The open project stays until the next has loaded, so a file that is refused costs nothing. */
  private async replace(load: Load, { isExample = false } = {}): Promise<AppState> {
    if (this.heldWork.size > 0) await Promise.allSettled(this.heldWork);
    this.activities.cancel(OPENING);
    return this.enqueue(async () => {
      await this.rescue();
      const onPreview = (preview: Preview) => {
        this.opening = new Opening(preview, this.heldWork);
        this.announce();
      };
      try {
        const project = await this.activities.run(OPENING, 'Opening', (job) => load({ ...job, onPreview }));
        await this.adopt(project, isExample);
        this.opening?.succeed();
        this.opening = undefined;
        return this.announce();
      } catch (error) {
        this.withdrawPreview(error);
        throw error;
      }
    });
  }

  private async adopt(project: LoadedProject, isExample: boolean): Promise<void> {
    // Only events of the project on show are passed on. The window learns of a new one all at once, from `announce`.
    const emit = (event: AppEvent) => {
      if (this.current?.project === project && !this.opening) this.events.emit(event);
    };
    const workspace = new Workspace(project, this.pools, emit);
    await workspace.models.restored();
    await this.closeCurrent();
    await workspace.document.check();
    await workspace.keepOutlines();
    this.current = { project, workspace, isExample };
    this.recents.add(project.location.path);
    this.planRehearsal(workspace);
  }

  /** Once, and only while a project with stored results lies untouched: a real fit does the same for a worker. */
  private planRehearsal(workspace: Workspace): void {
    const { current: document } = workspace.document;
    const statuses = Object.values(workspace.models.states).map(({ status }) => status);
    if (!statuses.includes('done') || statuses.includes('running')) return;
    setTimeout(() => {
      if (this.rehearsed || this.current?.workspace.document.current !== document) return;
      this.rehearsed = true;
      // A worker that cannot run is reported by the first real fit.
      rehearse(this.pools.estimation).catch(() => undefined);
    }, REHEARSAL_DELAY_MS).unref();
  }

  private withdrawPreview(cause: unknown): void {
    if (!this.opening) return;
    this.opening.fail(cause);
    this.opening = undefined;
    this.announce();
  }

  /**
   * Before leaving a project whose file is gone or replaced, saves it as a draft. If that fails it throws, but only
   * the first time, so that the user can still choose to leave.
   */
  private async rescue(): Promise<void> {
    const { current } = this;
    if (!current) return;
    const { document } = current.workspace;
    if (document.owned) await document.check();
    if (!document.onlyInMemory) return;
    try {
      const path = this.recents.newUnnamedPath(`${document.state.name} (recovered)`);
      await current.workspace.saveAs({ path, unnamed: true });
      current.isExample = false;
    } catch (error) {
      if (current.warned) return;
      current.warned = true;
      throw new UserError(
        'file',
        `The open project has lost its file, and a recovery copy could not be saved. ${toProblem(error).message} Save a copy, or do the same again to close the project and lose it.`,
      );
    }
  }

  private async closeCurrent(): Promise<void> {
    if (!this.current) return;
    const { workspace, isExample } = this.current;
    this.activities.cancelAll();
    // A simulation that was just cancelled first hands what it has done to the storage.
    await setImmediate();
    await workspace.close();
    this.current = undefined;
    // An example that was only looked at holds no work, and would clutter the recent list.
    const { location, state } = workspace.document;
    if (isExample && location.unnamed && state.revision === 0) this.recents.forget(location.path);
  }

  private announce(): AppState {
    const { state } = this;
    this.events.emit({ type: 'app', state });
    return state;
  }
}
