import {
  cycleThrough,
  findSet,
  isDerived,
  preparationOf,
  saversOn,
  setInWords,
  setNamedBy,
  setNames,
  setsNeededBy,
  type SetName,
} from '@contract/data-sets';
import type { ProjectDocument } from '@contract/project';
import type { Problem } from '@shared/errors';
import { savedNames } from '@shared/saved';
import { datasetKey, stepsOf } from '@shared/steps';
import { hashOf } from '../jobs/hash';
import type { JobOptions, JobPool } from '../jobs/pool';
import type { ProjectContents, Source } from '../project/contents';
import { attachedTo, storedSource } from './attached';
import { estimatedAfter } from './estimated-variables';
import type { PreparedData } from './prepared-set';
import { withSavedVariables } from './saved-variables';
import {
  afterSteps,
  contentsOf,
  firstStepError,
  withColumns,
  type Obtain,
  type StepTables,
} from './step-job';

export type { PreparedData } from './prepared-set';

/** The outcomes of a preparation's jobs by their hashes, so that the next repeats only what has changed. */
export type Stages = Map<string, unknown>;

export function dataVersion(source: Source, document: ProjectDocument): string {
  const sets = setNames(document).map((name) => {
    const { variables, steps, panel } = preparationOf(document, name);
    const savers = saversOn(document, name).map((model) => ({
      ...model,
      plot: null,
      ratios: null,
      studies: null,
    }));
    return [name, findSet(document, name)?.source, variables, JSON.stringify(steps), panel, savers];
  });
  return hashOf([source.id, document.attached, sets]);
}

/** A set as its file has it. */
function imported({ source: main, others, document }: ProjectContents, name: SetName): PreparedData {
  const id = findSet(document, name)?.source;
  const source = id === undefined ? main : storedSource(id, others, name);
  const { rows, columns } = source.dataset;
  const names = columns.map((column) => column.name);
  return {
    name,
    version: dataVersion(main, document) + (name ?? ''),
    source,
    dataset: { rows, columns },
    attached: attachedTo(document, others),
    names,
    columnHashes: new Map(names.map((column) => [column, source.id])),
    changed: [],
    steps: [],
    variableErrors: {},
    estimated: [],
    saves: {},
    sets: [],
  };
}

function cycleError([first, ...rest]: SetName[]): Problem {
  const advice = rest.includes(undefined)
    ? 'Merge or append into another derived data set, and not into the main data.'
    : 'Remove one of these merges or appends.';
  return {
    code: 'dataset-cycle',
    message: `The data sets form a cycle: ${setInWords(first)} needs ${rest.map(setInWords).join(', which needs ')}. ${advice}`,
  };
}

function inheritedError(inputs: PreparedData[]): Problem | undefined {
  const { name, stepError } = inputs.find((input) => input.stepError) ?? {};
  const message = `This needs ${setInWords(name)}, which could not be prepared. ${stepError?.message}`;
  return stepError && { code: stepError.code, message };
}

function tablesFor({ attached }: PreparedData, inputs: PreparedData[]): StepTables {
  const tables: StepTables = {};
  for (const { name, dataset, id } of attached) tables[name] = { dataset, contents: id };
  for (const set of inputs)
    if (set.name !== undefined)
      tables[datasetKey(set.name)] = { dataset: set.dataset, contents: contentsOf(set) };
  return tables;
}

/** `prepare` gives any other set. A set on a cycle goes without those that its steps name, so that this ends. */
async function prepareSet(
  contents: ProjectContents,
  name: SetName,
  prepare: (name: SetName) => Promise<PreparedData>,
  obtain: Obtain,
): Promise<PreparedData> {
  const { document } = contents;
  const cycle = cycleThrough(document, name);
  const inputs: PreparedData[] = [];
  for (const other of setsNeededBy(document, name))
    if (!cycle || other === undefined) inputs.push(await prepare(other));
  const own = imported(contents, name);
  const start = isDerived(document, name)
    ? { ...inputs[0], name, version: own.version, saves: {}, stepError: undefined, panelError: undefined }
    : own;

  const preparation = preparationOf(document, name);
  const steps = stepsOf(preparation);
  const tables = tablesFor(own, inputs);
  const stepped = await afterSteps(start, { steps, panel: preparation.panel, tables }, obtain);
  const refusal = cycle && cycleError(cycle);
  const results = stepped.results.map((result, index) =>
    refusal && setNamedBy(steps[index]) !== undefined ? { error: refusal } : result,
  );
  const savers = saversOn(document, name);
  const data = await withSavedVariables({ ...stepped.data, steps: results }, steps, savers, obtain);
  return {
    ...data,
    stepError: refusal ?? inheritedError(inputs) ?? firstStepError(steps, data),
    estimated: estimatedAfter(
      data,
      steps,
      { inherited: start.estimated, saved: savers.flatMap(savedNames) },
      inputs,
    ),
  };
}

/** The main data, with the other sets. `stages` lends what it holds, and is left with this preparation's own. */
export async function prepareData(
  contents: ProjectContents,
  pool: Pick<JobPool, 'run'>,
  options: JobOptions = {},
  stages: Stages = new Map(),
): Promise<PreparedData> {
  const used = new Set<string>();
  const obtain: Obtain = async ({ kind, input, hash }) => {
    const outcome = stages.get(hash) ?? (await pool.run(kind, input, options));
    stages.set(hash, outcome);
    used.add(hash);
    return outcome as never;
  };
  const known = new Map<SetName, PreparedData>();
  const prepare = async (name: SetName): Promise<PreparedData> => {
    const data = known.get(name) ?? (await prepareSet(contents, name, prepare, obtain));
    known.set(name, data);
    return data;
  };
  const sets: PreparedData[] = [];
  for (const name of setNames(contents.document)) sets.push(await prepare(name));
  for (const hash of stages.keys()) if (!used.has(hash)) stages.delete(hash);
  return { ...sets[0], sets: sets.slice(1) };
}

/** What is left when the preparation as a whole fails: the files alone, never an earlier version's columns. */
export function unpreparedData(contents: ProjectContents, problem: Problem): PreparedData {
  const { document } = contents;
  const [main, ...sets] = setNames(document).map((name): PreparedData => {
    const preparation = preparationOf(document, name);
    const steps = stepsOf(preparation);
    const computed = steps.flatMap((step) => (step.kind === 'compute' ? step.name : []));
    const lacking = [...computed, ...saversOn(document, name).flatMap(savedNames)];
    const start = imported(contents, name);
    const errors = Object.fromEntries(lacking.map((variable) => [variable, problem]));
    const data = {
      ...withColumns(start, [...start.dataset.columns.keys()], errors),
      version: `${start.version}-failed`,
      steps: steps.map(() => ({ error: problem })),
      panelError: preparation.panel && problem,
    };
    // If a worker died, no step is at fault, and each model offers to try again.
    const isVoid = problem.code === 'worker-died' || isDerived(document, name);
    return { ...data, stepError: isVoid ? problem : firstStepError(steps, data) };
  });
  return { ...main, sets };
}
