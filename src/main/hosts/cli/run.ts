import { resolve } from 'node:path';
import { bestModel, compareModels } from '@compute/studies/compare/compare';
import { specified } from '@compute/methods/framework/publishing/columns';
import { inRatios } from '@compute/methods/framework/ratios';
import { buildRegressionTable } from '@compute/publish/tables/regression';
import { toProblem } from '@shared/errors';
import { setInWords } from '@contract/data-sets';
import type { ProjectDocument, ProjectModel } from '@contract/project';
import type { Coefficient, FailedModel, ModelResult } from '@shared/result';
import type { TableModel } from '@shared/table';
import { importNotices } from '../../analysis/attached';
import { type EstimatedModel, estimatedModel, modelJob } from '../../analysis/model-job';
import { impliedTable } from '../../analysis/new-document';
import { outlinesHash, outlineStages } from '../../analysis/outline';
import { type PreparedData, prepareData, type Stages } from '../../analysis/prepared-data';
import { savedSimulationHashes } from '../../analysis/simulation-job';
import { buildProjectTable, completeTable, type TableSources } from '../../analysis/table-job';
import { renderText } from '../../export/text';
import { JobCache } from '../../jobs/cache';
import type { JobPool } from '../../jobs/pool';
import { refreshExports } from './refresh';
import { runAdjusted } from './run-adjusted';
import { runDescriptive } from './run-descriptive';
import { checkSavePath, readInput, saveProject, storedOutcomes, tableWriter } from './run-files';
import { reportWriter } from './run-report';
import { runStudies, type StudyReport } from './run-studies';
import { runTrends } from './run-trends';
import { printable, printJson, printMessage, reportFailure, withProgress } from './terminal';

export interface RunOptions {
  json?: boolean;
  table?: string[];
  report?: string;
  refresh?: boolean;
  yes?: boolean;
  save?: string;
  threads?: number;
}

interface Results {
  /** One per model, in order. */
  reports: ((ModelResult & { ratios?: Coefficient[]; studies?: StudyReport['outcomes'] }) | FailedModel)[];
  studyTables: TableModel[];
  estimated: EstimatedModel[];
  byHash: Map<string, unknown>;
}

function reportDataFaults({ name: set, steps, stepError, variableErrors, panelError }: PreparedData): void {
  const lead = set === undefined ? '' : `Data set ${set}: `;
  for (const [index, { report }] of steps.entries())
    if (report) printMessage(`${lead}Step ${index + 1}: ${report}`);
  if (stepError) reportFailure(lead + stepError.message);
  if (panelError) reportFailure(`${lead}The panel cannot be used. ${panelError.message}`);
  for (const [name, { message }] of Object.entries(variableErrors)) {
    reportFailure(`${lead}The variable ${name} could not be computed. ${message}`);
  }
}

/** One model at a time, so that each has every thread and its `seconds` is its own. */
async function estimateAll(models: ProjectModel[], data: PreparedData, pool: JobPool): Promise<Results> {
  const results: Results = { reports: [], studyTables: [], estimated: [], byHash: new Map() };
  for (const model of models) {
    try {
      const { kind, input, hash } = modelJob(model, data, { allowSlow: true });
      const estimation = await withProgress(`${model.name}: `, (options) => pool.run(kind, input, options));
      const estimated = estimatedModel(model, estimation);
      results.byHash.set(hash, estimation);
      results.estimated.push(estimated);
      const studies = await runStudies(model, data, pool, results.byHash);
      results.studyTables.push(...studies.tables);
      const { result } = estimated.estimation;
      results.reports.push({
        ...result,
        ...(model.ratios && { ratios: inRatios(result, true).coefficients }),
        ...(model.studies && { studies: studies.outcomes }),
      });
    } catch (failure) {
      const error = toProblem(failure);
      results.reports.push({ name: model.name, error });
      reportFailure(`Model ${model.name} failed. ${error.message}`);
    }
  }
  return results;
}

/** Where a lag failed for want of a panel, says which key would probably declare it. */
async function suggestPanel(
  data: PreparedData,
  { models }: ProjectDocument,
  { reports }: Results,
  pool: JobPool,
): Promise<void> {
  const own = reports.filter((_, index) => models[index].dataset === data.name);
  const failures = own.flatMap((report) => ('error' in report ? report.error : []));
  const place = data.name === undefined ? 'the analysis file' : setInWords(data.name);
  if (![...failures, ...Object.values(data.variableErrors)].some(({ code }) => code === 'no-panel')) return;
  const guess = await pool.run('guess-panel', { dataset: data.dataset });
  const key = `"panel": ${JSON.stringify(guess ?? { unit: '…', time: '…' })}`;
  printMessage(
    guess
      ? `${guess.unit} and ${guess.time} identify the rows. If they are the unit and the time, add ${key} to ${place}.`
      : `No two variables were found that identify the rows. Name the unit and the time in ${place}, as ${key}.`,
  );
}

function bestByCcv({ reports, estimated }: Results): string | null {
  if (estimated.length < reports.length) return null;
  const best = bestModel(compareModels(estimated));
  return estimated.find(({ id }) => id === best)?.spec.name ?? null;
}

/** Every model, whichever of them the project's own table shows. */
function printTable(document: ProjectDocument, { estimated, studyTables }: Results): void {
  if (estimated.length === 0) return;
  const results = estimated.map(specified);
  const { id, title, collapsed, digits, stars, labels, notes, ratios } =
    document.tables.find(({ descriptive }) => !descriptive) ?? impliedTable();
  const spec = { id, title, collapsed, digits, stars, labels, notes, ratios };
  const tables = [buildRegressionTable(spec, results), ...studyTables];
  console.log(tables.map((table) => printable(renderText(table)).trimEnd()).join('\n\n'));
  for (const { name, warnings, notes } of results) {
    for (const { message } of warnings) printMessage(`Warning for ${name}: ${message}`);
    for (const { message } of notes) printMessage(`Note for ${name}: ${message}`);
  }
}

/** What a table needs beyond the models is computed once, however often the table is written. */
function tableSources(
  { models }: ProjectDocument,
  results: Results,
  data: PreparedData,
  pool: JobPool,
): TableSources {
  const { estimated, reports, byHash } = results;
  const failed = reports.flatMap((report, index) =>
    'error' in report ? { id: models[index].id, ...report } : [],
  );
  const store = {
    read: (hash: string) => Promise.resolve(byHash.get(hash)),
    write: (hash: string, outcome: unknown) => Promise.resolve(void byHash.set(hash, outcome)),
  };
  const cache = new JobCache(pool, store);
  return { estimated, failed, data, obtain: (job) => cache.obtain(job) };
}

export async function run(
  file: string,
  { json, table = [], report, refresh, yes, save }: RunOptions,
  pool: JobPool,
): Promise<void> {
  const path = resolve(file);
  if (save !== undefined) await checkSavePath(save, path);
  const writers = table.map(tableWriter);
  const writeReport = report === undefined ? undefined : reportWriter(report);
  const contents = await readInput(path, pool);
  const { source, document } = contents;
  const stages: Stages = new Map();
  const data = await prepareData(contents, pool, {}, stages);
  const files = new Set(data.sets.map((set) => set.source).filter((file) => file !== source));
  for (const { message } of importNotices(source, [...files, ...data.attached])) printMessage(message);
  if (document.models.length === 0) printMessage(`${path} has no models.`);
  [data, ...data.sets].forEach(reportDataFaults);

  const results = await estimateAll(document.models, data, pool);
  for (const set of [data, ...data.sets]) await suggestPanel(set, document, results, pool);
  const sources = tableSources(document, results, data, pool);
  const described = await runDescriptive(document.tables, sources);
  const adjusted = await runAdjusted(document.tables, sources, json);
  if (json) {
    const trends = await runTrends(document.trends ?? [], sources);
    printJson({
      models: results.reports,
      selection: { ccv: bestByCcv(results) },
      ...(described.reports.length > 0 && { descriptive: described.reports }),
      ...(adjusted.reports.length > 0 && { adjusted: adjusted.reports }),
      ...(trends.length > 0 && { trends }),
    });
  } else {
    printTable(document, results);
    for (const each of [...adjusted.tables, ...described.tables])
      console.log(`\n${printable(renderText(each)).trimEnd()}`);
  }
  if (save !== undefined) {
    // Building a table adds its second standard errors to the results. One that fails says so when it is written.
    for (const spec of document.tables.filter(({ secondSe }) => secondSe))
      await buildProjectTable(spec, sources).catch(() => undefined);
    const simulations = await storedOutcomes(path, savedSimulationHashes(document, data));
    if (stages.size > 0) results.byHash.set(outlinesHash(data.version), outlineStages(stages));
    await saveProject(save, contents, new Map([...results.byHash, ...simulations]), pool);
  }
  for (const write of writers)
    await write(completeTable(await buildProjectTable(document.tables.at(0) ?? impliedTable(), sources)));
  await writeReport?.(document, sources);
  if (refresh) await refreshExports(path, document.tables, sources, yes);
}
