import { readFile } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { analysisSchema, type ModelSpec } from '@shared/analysis';
import { UserError } from '@shared/errors';
import type { ImportChoices } from '@shared/import';
import type { ExclusionRule } from '@shared/internal-iv';
import type { ProjectDocument } from '@shared/project';
import { withModels, type AnalysisTable } from '@shared/table';
import { explainFileError } from '../file-errors';
import { validate } from '../validation';
import { uniqueName } from './attached';
import { newDocument } from './new-document';

async function readJson(path: string): Promise<unknown> {
  try {
    // The decoder drops the byte-order mark that some Windows editors write.
    return JSON.parse(new TextDecoder().decode(await readFile(path)));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw explainFileError(error, 'read', path);
    throw new UserError('invalid', `${path} is not valid JSON: ${error.message}. Correct it and try again.`);
  }
}

/** The model with each `edges` path replaced by the name that `nameOf` gives it. */
export function withTableNames(spec: ModelSpec, nameOf: (path: string) => string): ModelSpec {
  const { exclusion } = spec;
  if (!exclusion) return spec;
  const rename = (rule: ExclusionRule): ExclusionRule =>
    'edges' in rule && rule.edges ? { ...rule, edges: nameOf(rule.edges) } : rule;
  return { ...spec, exclusion: Array.isArray(exclusion) ? exclusion.map(rename) : rename(exclusion) };
}

/** An analysis file as a project's document, with the full path of its data, and the name of each further file by its full path. */
export async function readAnalysisFile(path: string): Promise<{
  dataPath: string;
  choices?: ImportChoices;
  tableNames: Map<string, string>;
  document: ProjectDocument;
}> {
  const lead = `${path} is not a valid analysis file.`;
  const {
    data,
    import: choices,
    panel,
    variables = {},
    steps,
    models: specs,
    tables,
  } = validate(analysisSchema, await readJson(path), lead);
  const tableNames = new Map<string, string>();
  const nameOf = (relative: string): string => {
    const file = resolve(dirname(path), relative);
    const name = tableNames.get(file) ?? uniqueName(basename(file), [...tableNames.values()]);
    tableNames.set(file, name);
    return name;
  };
  const models = specs.map((spec, index) => ({
    ...withTableNames(spec, nameOf),
    id: `model-${index + 1}`,
    name: spec.name ?? `(${index + 1})`,
  }));
  const repeated = models.find(({ name }, index) => models.findIndex((other) => other.name === name) < index);
  if (repeated)
    throw new UserError('invalid', `${lead} Two models are named "${repeated.name}". Rename one.`);
  const idOf = (name: string): string => {
    const model = models.find((candidate) => candidate.name === name);
    if (model) return model.id;
    const known = models.map((other) => `"${other.name}"`).join(', ');
    throw new UserError('invalid', `${lead} A table refers to "${name}", but the models are named ${known}.`);
  };
  return {
    dataPath: resolve(dirname(path), data),
    choices,
    tableNames,
    document: {
      ...newDocument(),
      panel,
      variables: Object.entries(variables).map(([name, expression]) => ({ name, expression })),
      steps: steps?.map((step) => (step.kind === 'merge' ? { ...step, table: nameOf(step.table) } : step)),
      models,
      ...(tables && {
        tables: tables.map((table, index) => ({ ...withModels(table, idOf), id: `table-${index + 1}` })),
      }),
    },
  };
}

/** The project's tables as an analysis file holds them. */
export function tablesForAnalysis({ tables, models }: ProjectDocument): AnalysisTable[] {
  const names = new Map(models.map(({ id, name }) => [id, name]));
  return tables.map(({ id: _id, ...table }) => withModels(table, (id) => names.get(id)));
}
