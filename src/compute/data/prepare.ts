import type { Column, Dataset, Panel } from '@shared/data';
import { UserError, toProblem } from '@shared/errors';
import type { Problem } from '@shared/errors';
import type { ComputedVariable } from '@shared/project';
import { findColumn } from './columns';
import { evaluateExpression } from './expression/evaluate';
import { variablesIn } from './expression/parse';
import { indexPanel } from './panel';

export interface PreparedDataset {
  /** Keeps the panel even if it is faulty, so that a lag in a model fails with the reason. */
  dataset: Dataset;
  /** By variable name. These variables are not in the dataset. */
  variableErrors: Record<string, Problem>;
  panelError?: Problem;
}

/** The imported data with the computed variables added in order, and the panel declared. */
export function prepareDataset(
  source: Dataset,
  variables: ComputedVariable[],
  panel?: Panel,
): PreparedDataset {
  const dataset: Dataset = { ...source, columns: [...source.columns], ...(panel && { panel }) };
  const errors = new Map<string, Problem>();
  for (const variable of variables) {
    try {
      dataset.columns.push(compute(variable, dataset));
    } catch (error) {
      const problem = toProblem(error);
      const absent = problem.code === 'unknown-variable' && firstAbsent(variable, problem, dataset);
      const message = absent && explainAbsence(absent, variable, variables, errors);
      errors.set(variable.name, message ? { ...problem, code: 'unavailable-variable', message } : problem);
    }
  }
  const prepared: PreparedDataset = { dataset, variableErrors: Object.fromEntries(errors) };
  try {
    if (panel) indexPanel(dataset);
  } catch (error) {
    prepared.panelError = toProblem(error);
  }
  return prepared;
}

const has = (dataset: Dataset, name: string): boolean =>
  dataset.columns.some((column) => column.name === name);

function compute({ name, expression, label }: ComputedVariable, dataset: Dataset): Column {
  if (name.trim() === '') throw new UserError('variable-name', 'The variable has no name. Give it one.');
  if (has(dataset, name)) {
    throw new UserError('variable-name', `There is already a variable "${name}". Choose another name.`);
  }
  const values = evaluateExpression(expression, dataset);
  const sources = variablesIn(expression).flatMap((each) => [
    each,
    ...(findColumn(dataset, each).computedFrom ?? []),
  ]);
  const column = { ...values, name, computedFrom: [...new Set(sources)] };
  return label ? { ...column, label } : column;
}

/** The name that an unknown-variable problem is about: one in the expression, or else one of the panel's. */
function firstAbsent({ expression }: ComputedVariable, { message }: Problem, dataset: Dataset) {
  const needed = [
    ...variablesIn(expression),
    ...(dataset.panel ? [dataset.panel.unit, dataset.panel.time] : []),
  ];
  return needed.find((name) => !has(dataset, name) && message.includes(`"${name}"`));
}

/** Why a computed variable cannot be used yet; nothing if there is none of that name. */
function explainAbsence(
  name: string,
  user: ComputedVariable,
  variables: ComputedVariable[],
  errors: Map<string, Problem>,
): string | undefined {
  if (name === user.name) return `"${name}" cannot be computed from itself. Use other variables.`;
  if (errors.has(name)) return `This needs "${name}", which could not be computed. Correct "${name}" first.`;
  if (!variables.some((variable) => variable.name === name)) return undefined;
  return `This needs "${name}", which is defined later. Define "${name}" before "${user.name}".`;
}
