import { parse } from 'node:path';
import type { SimulationChoices } from '@shared/simulation-run';
import { mainSource } from '../analysis/attached';
import {
  exampleContents,
  importContents,
  summariseContents,
  withFilePanel,
} from '../analysis/import-contents';
import { newDocument, withNewTable } from '../analysis/new-document';
import { prepareData, type Stages } from '../analysis/prepared-data';
import { simulatedContents, simulationJob } from '../analysis/simulation-job';
import type { JobOptions, JobPool } from '../jobs/pool';
import { cancelledError } from '../jobs/protocol';
import { fileKind, type ProjectContents, type Source } from '../project/contents';
import { Storage } from '../project/storage';
import { type Preview, previewOf, READING } from './preview';
import type { Recents } from './recents';
import type { LoadedProject } from './workspace';

type Opened = Pick<LoadedProject, 'source' | 'others' | 'head' | 'key'>;

export interface LoadOptions extends JobOptions {
  /** Takes what a large project can show before its columns are read. */
  onPreview?: (preview: Preview) => void;
}

/** Turns whatever can be opened into a project on disk. A failure leaves nothing behind. */
export class ProjectLoader {
  constructor(
    private readonly recents: Recents,
    private readonly pool: JobPool,
  ) {}

  async file(path: string, options: LoadOptions): Promise<LoadedProject> {
    if (fileKind(path) === 'project')
      return this.load(path, (storage) => this.read(storage, path, options), options);
    const contents = await importContents(path, this.pool, options);
    return this.create(parse(path).name, { ...contents, document: withNewTable(contents.document) }, options);
  }

  /** Like `file`, for one that is about to be deleted: a project goes on as an unnamed copy. */
  temporaryFile(path: string, options: JobOptions): Promise<LoadedProject> {
    if (fileKind(path) !== 'project') return this.file(path, options);
    const openCopy = async (storage: Storage, copy: string) => {
      const { source, others, head } = await storage.call('open', path);
      return { source, others, head: await storage.call('saveAs', copy, [source, ...others], head) };
    };
    return this.loadUnnamed(parse(path).name, openCopy, options);
  }

  data(source: Source, options: JobOptions): Promise<LoadedProject> {
    return this.create(
      parse(source.name).name,
      { source, others: [], document: withFilePanel(newDocument(), source) },
      options,
    );
  }

  async example(id: string, options: JobOptions): Promise<LoadedProject> {
    const contents = await exampleContents(id, this.pool, options);
    return this.create(contents.source.name, contents, options);
  }

  async simulated(choices: SimulationChoices, options: JobOptions): Promise<LoadedProject> {
    const contents = await simulatedContents(simulationJob(choices), this.pool, options);
    return this.create(contents.source.name, contents, options);
  }

  private async read(storage: Storage, path: string, options: LoadOptions): Promise<Opened> {
    const outline = await storage.call('beginOpening', path);
    // Without a preview the project only shows later, and any fault in the file is found below.
    const preview = await previewOf(storage, this.locate(path), outline).catch(() => undefined);
    if (options.signal?.aborted) throw cancelledError();
    if (preview) options.onPreview?.(preview);
    options.onProgress?.(READING);
    const opened = await storage.call('finishOpening');
    // If another program has changed the file in between, this is no longer the project on show.
    return {
      ...opened,
      key: opened.head.stamp === outline.head.stamp ? preview?.state.project.key : undefined,
    };
  }

  private locate(path: string): LoadedProject['location'] {
    return { path, unnamed: this.recents.isUnnamed(path) };
  }

  private create(name: string, contents: ProjectContents, options: JobOptions): Promise<LoadedProject> {
    const write = async (storage: Storage, path: string) => {
      const { source, others } = await summariseContents(contents, this.pool, options);
      options.onProgress?.({ stage: 'Saving the project', fraction: null });
      return { source, others, head: await storage.call('create', path, source, contents.document, others) };
    };
    return this.loadUnnamed(name, write, options);
  }

  private async loadUnnamed(
    name: string,
    open: (storage: Storage, path: string) => Promise<Opened>,
    options: JobOptions,
  ): Promise<LoadedProject> {
    const path = this.recents.newUnnamedPath(name);
    try {
      return await this.load(path, (storage) => open(storage, path), options);
    } catch (error) {
      this.recents.forget(path);
      throw error;
    }
  }

  private async load(
    path: string,
    open: (storage: Storage) => Promise<Opened>,
    options: JobOptions,
  ): Promise<LoadedProject> {
    const storage = new Storage();
    try {
      const { source, others, head, key } = await open(storage);
      const { document } = head;
      const main = mainSource(document, source, others);
      const stages: Stages = new Map();
      const prepared = await prepareData({ source: main, others, document }, this.pool, options, stages);
      if (options.signal?.aborted) throw cancelledError();
      return {
        storage,
        source,
        others,
        head,
        prepared,
        stages,
        key,
        location: this.locate(path),
      };
    } catch (error) {
      await storage.close();
      throw error;
    }
  }
}
