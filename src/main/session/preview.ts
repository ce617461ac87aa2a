import { randomUUID } from 'node:crypto';
import type { ProjectModel } from '@contract/project';
import type { ModelState, OpenProject } from '@contract/state';
import { toProblem } from '@shared/errors';
import { modelsOfTable, type TableSpec } from '@shared/table';
import { mainSource } from '../analysis/attached';
import { DRAFT, estimatedModel, modelJob, pickModels } from '../analysis/model-job';
import {
  giveUp,
  isLarge,
  outlinesHash,
  type StageOutlines,
  stagesFrom,
  withoutCells,
} from '../analysis/outline';
import { dataVersion, prepareData } from '../analysis/prepared-data';
import { type BuiltTable, buildProjectTable, type TableSources } from '../analysis/table-job';
import type { Head, SourceOutline, SummarisedSource } from '../project/contents';
import type { Storage } from '../project/storage';
import { dataState } from './data-state';
import { type ProjectLocation, projectState } from './document';

/** What a project shows while its columns are read: stored results, found by the same hashes as ever. */
export interface Preview {
  path: string;
  state: OpenProject;
  /** By id, those for which everything is stored. */
  tables: Map<string, BuiltTable>;
}

export const READING = { stage: 'Reading the data', fraction: null };

const standIn = ({ rows, headers, ...source }: SourceOutline): SummarisedSource => ({
  ...source,
  dataset: { rows, columns: headers.map(withoutCells) },
});

/** Sorts the model into `sources`, unless it has to wait for the columns. */
async function lookUp(model: ProjectModel, sources: TableSources): Promise<ModelState> {
  try {
    const found = estimatedModel(model, await sources.obtain(modelJob(model, sources.data)));
    sources.estimated.push(found);
    return { status: 'done', result: found.estimation.result };
  } catch (error) {
    if (toProblem(error).code !== DRAFT.code) return { status: 'running', progress: READING };
    sources.failed.push({ id: model.id, name: model.name, error: DRAFT });
    return { status: 'draft' };
  }
}

async function storedTables(specs: TableSpec[], models: ProjectModel[], sources: TableSources) {
  const settled = new Set([...sources.estimated, ...sources.failed].map(({ id }) => id));
  const tables = new Map<string, BuiltTable>();
  for (const spec of specs) {
    if (!pickModels(models, modelsOfTable(spec)).every(({ id }) => settled.has(id))) continue;
    const built = await buildProjectTable(spec, sources).catch(() => undefined);
    if (built) tables.set(spec.id, built);
  }
  return tables;
}

/** Nothing for a small project. Rejects if the file lacks the outlines of its steps. */
export async function previewOf(
  storage: Storage,
  location: ProjectLocation,
  { sources: outlines, head }: { sources: SourceOutline[]; head: Head },
): Promise<Preview | undefined> {
  const stored = outlines.map(standIn);
  if (!isLarge(stored)) return undefined;
  const { document } = head;
  const [original, ...others] = stored;
  const source = mainSource(document, original, others);
  const read = (hash: string) => storage.call('readOutcome', hash);
  const stages = stagesFrom((await read(outlinesHash(dataVersion(source, document)))) as StageOutlines);
  const data = await prepareData({ source, others, document }, { run: giveUp }, {}, stages);
  const sources: TableSources = {
    estimated: [],
    failed: [],
    data,
    obtain: async ({ hash }) => ((await read(hash)) ?? giveUp()) as never,
  };
  const models: OpenProject['models'] = {};
  for (const model of document.models) models[model.id] = await lookUp(model, sources);
  return {
    path: location.path,
    state: {
      project: projectState(randomUUID(), location, head),
      data: dataState(data, source, others),
      models,
    },
    tables: await storedTables(document.tables, document.models, sources),
  };
}
