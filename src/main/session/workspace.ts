import { dirname, join, normalize, sep } from 'node:path';
import { UserError } from '@shared/errors';
import type { ExportRecord } from '@shared/exports';
import type { SetName } from '@contract/data-sets';
import type { OpenProject, ProjectState } from '@contract/state';
import { modelsOfTable, type TableSpec } from '@shared/table';
import { mainSource } from '../analysis/attached';
import { isLarge, outlinesHash, outlineStages } from '../analysis/outline';
import type { PreparedData, Stages } from '../analysis/prepared-data';
import { savedSimulationHashes } from '../analysis/simulation-job';
import { savedStudyHashes } from '../analysis/study-job';
import { adjustedHashes, type BuiltTable, buildProjectTable, secondSeHashes } from '../analysis/table-job';
import { JobCache } from '../jobs/cache';
import type { JobPool } from '../jobs/pool';
import type { Head, SummarisedSource } from '../project/contents';
import type { Storage } from '../project/storage';
import { ProjectData } from './data';
import { type ProjectLocation, SavedDocument } from './document';
import type { Emit } from './events';
import { ModelScheduler } from './models';
import { ProjectOutcomes } from './outcomes';

/** How often the file is looked at, so that the window does not say "Saved" of one that is gone. */
const WATCH_MS = 2000;

/** Two pools, so that what the user waits for never queues behind a long fit. */
export interface Pools {
  data: JobPool;
  estimation: JobPool;
}

export interface LoadedProject {
  storage: Storage;
  location: ProjectLocation;
  source: SummarisedSource;
  others: SummarisedSource[];
  head: Head;
  prepared: PreparedData;
  stages: Stages;
  /** The key under which the window already shows the project, if it does. */
  key?: string;
}

/** One open project. A change flows from the document to the data, and from both to the models. */
export class Workspace {
  readonly document: SavedDocument;
  readonly data: ProjectData;
  readonly cache: JobCache;
  readonly models: ModelScheduler;
  readonly storage: Storage;
  private readonly exportedTo = new Set<string>();
  private readonly original: SummarisedSource;
  private readonly outcomes: ProjectOutcomes;
  private readonly watch: NodeJS.Timeout;
  private closed = false;

  constructor(
    { storage, location, source, others, head, prepared, stages, key }: LoadedProject,
    pools: Pools,
    emit: Emit,
  ) {
    this.storage = storage;
    this.original = source;
    this.document = new SavedDocument(
      storage,
      location,
      head,
      () => {
        if (this.closed) return;
        emit({ type: 'project', project: this.document.state });
        this.data.follow(this.document.current);
        this.updateModels();
      },
      key,
    );
    const main = mainSource(head.document, source, others);
    this.data = new ProjectData(source, main, others, pools.data, prepared, stages, () => {
      emit({ type: 'data', data: this.data.state });
      this.updateModels();
      void this.keepOutlines();
    });
    this.outcomes = new ProjectOutcomes(storage, this.document, () => this.hashesInUse());
    this.cache = new JobCache(pools.estimation, this.outcomes);
    this.models = new ModelScheduler(this.cache, emit);
    this.updateModels();
    this.watch = setInterval(() => void (this.document.fault ?? this.document.check()), WATCH_MS).unref();
  }

  get state(): OpenProject {
    return { project: this.document.state, data: this.data.state, models: this.models.states };
  }

  /** Answers with the table's name, once the data's state lists it. */
  async attach(source: SummarisedSource): Promise<string> {
    this.data.others.push(source);
    const name = await this.document.attach(source);
    await this.data.latest();
    return name;
  }

  /** Likewise for a new data set. */
  async addSet(source: SummarisedSource): Promise<string> {
    this.data.others.push(source);
    const { document } = await this.document.addSet(source);
    await this.data.latest();
    return document.datasets?.at(-1)?.name ?? source.name;
  }

  async replaceSource(source: SummarisedSource, set?: SetName): Promise<void> {
    this.data.others.push(source);
    await this.document.replaceSource(source, set);
    await this.data.latest();
  }

  saveAs(location: ProjectLocation): Promise<ProjectState> {
    return this.document.saveAs(location, () => [this.original, ...this.data.others], this.outcomes.unstored);
  }

  /** Stores what the steps made, without the cells, so that the next opening can show its results at once. */
  async keepOutlines(): Promise<void> {
    const { stages, prepared, others } = this.data;
    if (stages.size === 0 || !isLarge([this.original, ...others])) return;
    const [hash, outlines] = [outlinesHash(prepared.version), outlineStages(stages)];
    const isStored = JSON.stringify(await this.outcomes.read(hash)) === JSON.stringify(outlines);
    if (!isStored && !this.closed) await this.outcomes.write(hash, outlines);
  }

  /** Estimates a model again, and first prepares the data again if a worker died over them. */
  runAgain(id: string): void {
    this.models.runAgain(id);
    this.data.follow(this.document.current);
    this.updateModels();
  }

  /** Waits for the table's models, and starts again if the project changes meanwhile, so that no figure is stale. */
  async buildTable(id: string): Promise<BuiltTable> {
    for (;;) {
      const document = this.document.current;
      const data = await this.data.latest();
      const spec = this.tableSpec(id);
      const settled = await this.models.settled(() => modelsOfTable(this.tableSpec(id)));
      const built = await buildProjectTable(spec, {
        ...settled,
        data,
        obtain: (job) => this.cache.obtain(job),
      });
      if (this.document.current === document && this.data.prepared === data) return built;
    }
  }

  /** A project that cannot be written to still exports: the failure to remember is only reported. */
  rememberExport(record: ExportRecord): Promise<void> {
    this.exportedTo.add(record.path);
    return this.storage.call('writeExport', record).catch((error: unknown) => this.document.report(error));
  }

  /**
   * Only in the project's own folder, or where the user has just exported. Elsewhere, even looking for a file could
   * contact a machine that the project's author chose.
   */
  mayLookFor(path: string): boolean {
    const ownFolder = join(dirname(this.document.location.path), sep);
    return this.exportedTo.has(path) || normalize(path).startsWith(ownFolder);
  }

  async close(): Promise<void> {
    clearInterval(this.watch);
    await this.document.flush();
    this.closed = true;
    this.data.stop();
    this.models.close();
    await this.storage.close();
  }

  private tableSpec(id: string): TableSpec {
    const table = this.document.current.tables.find((candidate) => candidate.id === id);
    if (!table) throw new UserError('no-table', 'That table is no longer in the project.');
    return table;
  }

  private updateModels(): void {
    this.models.follow(this.document.current.models, this.data.updating ? null : this.data.prepared);
  }

  /** The outcomes that the project must keep. */
  private hashesInUse(): string[] {
    const studies = savedStudyHashes(this.document.current.models, this.data.prepared);
    return [
      ...this.models.hashesInUse,
      outlinesHash(this.data.prepared.version),
      ...studies,
      ...savedSimulationHashes(this.document.current, this.data.prepared),
      ...secondSeHashes(this.document.current, this.data.prepared),
      ...adjustedHashes(this.document.current.tables, this.models.finished().estimated, this.data.prepared),
    ];
  }
}
