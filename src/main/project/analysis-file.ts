import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { analysisSchema } from '@shared/analysis';
import { UserError } from '@shared/errors';
import type { ProjectDocument } from '@shared/project';
import { explainFileError } from '../file-errors';
import { validate } from '../validation';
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

/** An analysis file as a project's document, with the full path of its data. */
export async function readAnalysisFile(
  path: string,
): Promise<{ dataPath: string; document: ProjectDocument }> {
  const lead = `${path} is not a valid analysis file.`;
  const { data, panel, variables = {}, models: specs } = validate(analysisSchema, await readJson(path), lead);
  const models = specs.map((spec, index) => ({
    ...spec,
    id: `model-${index + 1}`,
    name: spec.name ?? `(${index + 1})`,
  }));
  const repeated = models.find(({ name }, index) => models.findIndex((other) => other.name === name) < index);
  if (repeated)
    throw new UserError('invalid', `${lead} Two models are named "${repeated.name}". Rename one.`);
  return {
    dataPath: resolve(dirname(path), data),
    document: {
      ...newDocument(),
      panel,
      variables: Object.entries(variables).map(([name, expression]) => ({ name, expression })),
      models,
    },
  };
}
