import { toProblem } from '@shared/errors';
import type { ProjectDocument } from '@shared/project';
import type { DataState } from '@shared/state';
import type { JobPool } from '../jobs/pool';
import type { SummarisedSource } from '../project/contents';
import { dataVersion, type PreparedData, prepareData, unpreparedData } from '../project/prepared-data';

/** The open project's data, kept in step with the document's computed variables and panel. */
export class ProjectData {
  private update?: { version: string; stop: AbortController; done: Promise<void> };

  constructor(
    private readonly source: SummarisedSource,
    private readonly pool: JobPool,
    public prepared: PreparedData,
    private readonly onChange: () => void,
  ) {}

  get state(): DataState {
    const { version, dataset, computed, variableErrors, panelError } = this.prepared;
    const { name: sourceName, notices, variables } = this.source;
    const { rows } = dataset;
    return {
      version,
      sourceName,
      rows,
      variables: [...variables, ...computed],
      variableErrors,
      panelError,
      notices,
    };
  }

  /** Whether `prepared` lags behind the document. */
  get updating(): boolean {
    return this.update !== undefined;
  }

  /** The data of the latest document, once it is ready. */
  async latest(): Promise<PreparedData> {
    while (this.update) await this.update.done;
    return this.prepared;
  }

  /** Starts to prepare the data again, if the document asks for other data than before. */
  follow(document: ProjectDocument): void {
    const version = dataVersion(this.source, document);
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
    const prepared = await prepareData(this.source, document, this.pool, { signal }).catch((error: unknown) =>
      unpreparedData(this.source, document, toProblem(error)),
    );
    if (signal.aborted) return;
    this.prepared = prepared;
    this.update = undefined;
    this.onChange();
  }
}
