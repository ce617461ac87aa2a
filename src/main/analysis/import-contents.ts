import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import type { ImportChoices } from '@shared/import';
import type { JobOptions, JobPool } from '../jobs/pool';
import type { JobOutput } from '../jobs/registry';
import { fileKind, type ProjectContents, type Source, type SummarisedSource } from '../project/contents';
import { readAnalysisFile } from './analysis-file';
import { withAttached } from './attached';
import { newDocument } from './new-document';

export async function importSource(
  path: string,
  pool: JobPool,
  options: JobOptions,
  choices?: ImportChoices,
): Promise<Source> {
  const { dataset, notices, settings } = await pool.run('read-data', { path, ...choices }, options);
  return { id: randomUUID(), name: basename(path), dataset, notices, choices, settings };
}

/** What a new project holds when it starts from an analysis file or a data file. */
export async function importContents(
  path: string,
  pool: JobPool,
  options: JobOptions,
): Promise<ProjectContents> {
  const { dataPath, choices, tableNames, document } =
    fileKind(path) === 'analysis'
      ? await readAnalysisFile(path)
      : {
          dataPath: path,
          choices: undefined,
          tableNames: new Map<string, string>(),
          document: newDocument(),
        };
  const source = await importSource(dataPath, pool, options, choices);
  const others: Source[] = [];
  for (const [file, name] of tableNames) others.push({ ...(await importSource(file, pool, options)), name });
  return { source, others, document: others.reduce(withAttached, document) };
}

export async function exampleContents(
  id: string,
  pool: JobPool,
  options: JobOptions,
): Promise<ProjectContents> {
  return builtContents(await pool.run('load-example', { id }, options));
}

/** What a new project holds when the app has made its data. */
export function builtContents({ name, dataset, document }: JobOutput<'load-example'>): ProjectContents {
  const { tables = {}, ...main } = dataset;
  const [source, ...others] = [[name, main] as const, ...Object.entries(tables)].map(
    ([name, dataset]): Source => ({ id: randomUUID(), name, dataset, notices: [] }),
  );
  return { source, others, document: others.reduce(withAttached, document) };
}

export async function summariseSource(
  source: Source,
  pool: JobPool,
  options: JobOptions,
): Promise<SummarisedSource> {
  return { ...source, variables: await pool.run('summarise', source.dataset, options) };
}

export async function summariseContents(
  { source, others }: ProjectContents,
  pool: JobPool,
  options: JobOptions,
) {
  const summarise = (table: Source) => summariseSource(table, pool, options);
  return { source: await summarise(source), others: await Promise.all(others.map(summarise)) };
}
