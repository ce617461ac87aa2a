import { tablesUsedBy, variablesUsedBy, withShownTerms } from '@compute/methods/framework/dependencies';
import { offers } from '@compute/methods/framework/lookup';
import { parseFormula } from '@compute/model/formula/parse';
import type { ProjectModel } from '@contract/project';
import type { Dataset } from '@shared/data';
import { UserError, type Problem } from '@shared/errors';
import type { Estimation } from '@shared/result';
import type { CacheableJob } from '../jobs/cache';
import { hashOf } from '../jobs/hash';
import { refuseCommand } from './command-formula';
import { firstStepNotes } from './estimated-variables';
import { dataOf, type PreparedData } from './prepared-set';

export type ModelJob = CacheableJob<'estimate'>;

export const DRAFT: Problem = { code: 'draft', message: 'The model has no outcome yet. Choose one.' };

/** The names of the columns that are needed, or all of them if one of those does not exist. */
function neededNames(used: string[], data: PreparedData): string[] {
  const lacking = used.find((name) => !data.columnHashes.has(name));
  if (lacking === undefined) {
    const { panel, columns } = data.dataset;
    // A computed variable's inputs are needed too, to tell the rows where it is undefined from those that lack data.
    const inputs = columns.flatMap(({ name, undefinedBy, computedFrom = [] }) =>
      undefinedBy && used.includes(name) ? computedFrom : [],
    );
    return [...used, ...inputs, ...(panel ? [panel.unit, panel.time] : [])];
  }
  // The estimator reports an unknown name, and needs every column to suggest the nearest.
  if (!Object.hasOwn(data.variableErrors, lacking)) return data.names;
  const cause = data.variableErrors[lacking].message;
  throw new UserError('variable-failed', `The variable ${lacking} could not be computed. ${cause}`);
}

/** What a job on this model works from: the model without the keys that leave its fit alone, and the columns and tables that it uses. */
export function modelInputs(model: ProjectModel, all: PreparedData, alsoUsed: string[] = []) {
  const data = dataOf(all, model.dataset);
  refuseCommand(model.formula, data.dataset);
  const {
    id: _id,
    name: _name,
    plot: _plot,
    ratios,
    studies: _studies,
    dataset: _set,
    save: _save,
    ...written
  } = model;
  // Ratios leave the fit alone too, but a method that has none must see the key to refuse it.
  const asked = ratios && !offers(model, 'ratios') ? { ...written, ratios } : written;
  const spec = withShownTerms(asked, asked, data.dataset);
  if (!spec.formula.trim() || parseFormula(spec.formula, data.names).outcome === null)
    throw UserError.from(DRAFT);
  if (data.stepError) throw UserError.from(data.stepError);
  // A variable called `L.y` that could not be computed is still not the lag of y.
  const names = [...data.names, ...Object.keys(data.variableErrors)];
  const needed = new Set(neededNames([...variablesUsedBy(spec, names), ...alsoUsed], data));
  const columns = data.dataset.columns.filter(({ name }) => needed.has(name));
  const contents = columns.map(({ name }) => [name, data.columnHashes.get(name)]);
  const tables = tablesUsedBy(spec).flatMap((name) => data.attached.filter((table) => table.name === name));
  const dataset: Dataset = {
    ...data.dataset,
    columns,
    tables: Object.fromEntries(tables.map((table) => [table.name, table.dataset])),
  };
  const tableIds = tables.map(({ name, id }) => [name, id]);
  return { dataset, spec, hash: hashOf([spec, contents, data.dataset.panel, tableIds]) };
}

/** The job that estimates a model. Throws a `UserError` for a draft, and for a model that cannot be read. */
export function modelJob(model: ProjectModel, data: PreparedData, { allowSlow = false } = {}): ModelJob {
  const own = dataOf(data, model.dataset);
  const { error, warnings = [] } = own.saves[model.id] ?? {};
  if (error && !own.stepError) throw UserError.from(error);
  const { dataset, spec, hash } = modelInputs(model, own);
  const remarks = { warnings, notes: firstStepNotes(variablesUsedBy(spec, own.names), own) };
  const hasRemarks = warnings.length + remarks.notes.length > 0;
  return {
    kind: 'estimate',
    input: { dataset, spec, allowSlow, remarks },
    hash: hasRemarks ? hashOf([hash, remarks]) : hash,
  };
}

/** A model with its result, as comparisons and tables take it. */
export interface EstimatedModel {
  id: string;
  spec: ProjectModel;
  estimation: Estimation;
}

/** One stored result can serve models of several names, so the name is added last. */
export function estimatedModel(model: ProjectModel, { result, details }: Estimation): EstimatedModel {
  const { id, name, dataset } = model;
  return {
    id,
    spec: model,
    estimation: { result: { ...result, name, ...(dataset && { dataset }) }, details },
  };
}

/** The models of these ids in their order, or all of them. An id that no model has any more is skipped. */
export function pickModels<Model extends { id: string }>(models: Model[], ids?: string[]): Model[] {
  return ids ? ids.flatMap((id) => models.filter((model) => model.id === id)) : models;
}
