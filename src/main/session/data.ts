import { panelBefore } from '@compute/data/prepare';
import type { Dataset } from '@shared/data';
import { toProblem } from '@shared/errors';
import { preparationOf, type SetName } from '@contract/data-sets';
import type { ProjectDocument } from '@contract/project';
import type { DataState } from '@contract/state';
import { setSteps, stepsOf } from '@shared/steps';
import { mainSource } from '../analysis/attached';
import { dataVersion, prepareData, type Stages, unpreparedData } from '../analysis/prepared-data';
import { dataOf, type PreparedData } from '../analysis/prepared-set';
import type { JobPool } from '../jobs/pool';
import type { SummarisedSource } from '../project/contents';
import { dataState } from './data-state';

/** The open project's data, kept in step with the document's steps, panel and attached tables. */
export class ProjectData {
  private update?: { version: string; stop: AbortController; done: Promise<void> };

  constructor(
    private readonly original: SummarisedSource,
    /** The table that `prepared` comes from. */
    public source: SummarisedSource,
    /** Every further table, those that only undo or redo would attach included. */
    readonly others: SummarisedSource[],
    private readonly pool: JobPool,
    public prepared: PreparedData,
    readonly stages: Stages,
    private readonly onChange: () => void,
  ) {}

  get state(): DataState {
    return dataState(this.prepared, this.source, this.others);
  }

  /** Whether `prepared` lags behind the document. */
  get updating(): boolean {
    return this.update !== undefined;
  }

  /** A set of the latest document, once it is ready. The main data carry all the others. */
  async latest(set?: SetName): Promise<PreparedData> {
    while (this.update) await this.update.done;
    return dataOf(this.prepared, set);
  }

  /** A set as its step at `index` finds it, with the saved variables that the step could wait for. */
  async before(document: ProjectDocument, index: number, set?: SetName): Promise<Dataset> {
    const earlier = structuredClone({
      ...document,
      models: document.models.filter(({ dataset }) => dataset !== set),
    });
    const preparation = preparationOf(earlier, set);
    const steps = stepsOf(preparation);
    preparation.panel &&= panelBefore(steps.slice(index), preparation.panel);
    setSteps(preparation, steps.slice(0, index));
    const contents = { source: this.source, others: this.others, document: earlier };
    const { dataset, names } = dataOf(await prepareData(contents, this.pool, {}, new Map(this.stages)), set);
    const { dataset: last, estimated } = await this.latest(set);
    const saved = last.columns.filter(({ name }) => estimated.includes(name) && !names.includes(name));
    return last.rows === dataset.rows ? { ...dataset, columns: [...dataset.columns, ...saved] } : dataset;
  }

  /** Starts to prepare the data again, if the document asks for other data than before. */
  follow(document: ProjectDocument): void {
    const version = dataVersion(mainSource(document, this.original, this.others), document);
    if (version === this.update?.version) return;
    this.stop();
    if (version === this.prepared.version) return;
    const stop = new AbortController();
    this.update = { version, stop, done: this.prepare(document, stop.signal) };
  }

  stop(): void {
    this.update?.stop.abort();
    this.update = undefined;
  }

  private async prepare(document: ProjectDocument, signal: AbortSignal): Promise<void> {
    const source = mainSource(document, this.original, this.others);
    const contents = { source, others: this.others, document };
    const prepared = await prepareData(contents, this.pool, { signal }, this.stages).catch((error: unknown) =>
      unpreparedData(contents, toProblem(error)),
    );
    if (signal.aborted) return;
    this.source = source;
    this.prepared = prepared;
    this.update = undefined;
    this.onChange();
  }
}
