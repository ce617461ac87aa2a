import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import type { JobOptions, JobPool } from '../jobs/pool';
import { readAnalysisFile } from './analysis-file';
import { fileKind, type ProjectContents, type Source, type SummarisedSource } from './contents';
import { newDocument } from './new-document';

/** What a new project holds when it starts from an analysis file or a data file. */
export async function importContents(
  path: string,
  pool: JobPool,
  options: JobOptions,
): Promise<ProjectContents> {
  const { dataPath, document } =
    fileKind(path) === 'analysis'
      ? await readAnalysisFile(path)
      : { dataPath: path, document: newDocument() };
  const { dataset, notices } = await pool.run('read-data', { path: dataPath }, options);
  return { source: { id: randomUUID(), name: basename(dataPath), dataset, notices }, document };
}

export async function exampleContents(
  id: string,
  pool: JobPool,
  options: JobOptions,
): Promise<ProjectContents> {
  const { name, dataset, document } = await pool.run('load-example', { id }, options);
  return { source: { id: randomUUID(), name, dataset, notices: [] }, document };
}

export async function summariseSource(
  source: Source,
  pool: JobPool,
  options: JobOptions,
): Promise<SummarisedSource> {
  return { ...source, variables: await pool.run('summarise', source.dataset, options) };
}
