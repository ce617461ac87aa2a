import type { Column, Dataset } from '@shared/data';
import type { Step, StepOf } from '@shared/steps';
import { findColumn } from '../columns';
import { evaluateExpression } from '../expression/evaluate';
import { variablesIn } from '../expression/parse';
import { merge } from './merge';
import { reshape } from './reshape';
import { requireFree, withColumn, type StepOutcome } from './rows';
import { bin, changeType, orderCategories, recode, relabel, winsorise, type ColumnOutcome } from './values';

/** A column that the step leaves alone stays the same object, which tells the caller that it has not changed. */
export function applyStep(step: Step, dataset: Dataset, tables: Record<string, Dataset>): StepOutcome {
  if (step.kind === 'compute') return { dataset: withColumn(dataset, compute(step, dataset)) };
  if (step.kind === 'merge') return merge(step, dataset, tables);
  if (step.kind === 'reshape') return reshape(step, dataset);

  const source = findColumn(dataset, step.variable);
  const replace = ({ column, report }: ColumnOutcome): StepOutcome => ({
    dataset: { ...dataset, columns: dataset.columns.map((one) => (one === source ? column : one)) },
    report,
  });
  const add = ({ column, report }: ColumnOutcome): StepOutcome => ({
    dataset: withColumn(dataset, { ...column, computedFrom: ancestry([source.name], dataset) }),
    report,
  });
  switch (step.kind) {
    case 'rename':
      return { dataset: rename(step, dataset) };
    case 'delete':
      return { dataset: { ...dataset, columns: dataset.columns.filter((one) => one !== source) } };
    case 'label':
      return replace(relabel(step, source));
    case 'type':
      return replace(changeType(step, source));
    case 'categories':
      return replace(orderCategories(step, source));
    case 'recode':
      return add(recode(step, source));
    case 'bin':
      return add(bin(step, source));
    case 'winsorise':
      return add(winsorise(step, source));
  }
}

const ancestry = (names: string[], dataset: Dataset): string[] => [
  ...new Set(names.flatMap((name) => [name, ...(findColumn(dataset, name).computedFrom ?? [])])),
];

function compute({ name, expression, label }: StepOf<'compute'>, dataset: Dataset): Column {
  requireFree(dataset, name);
  const values = evaluateExpression(expression, dataset);
  const column = { ...values, name, computedFrom: ancestry(variablesIn(expression), dataset) };
  return label ? { ...column, label } : column;
}

function rename({ variable, name }: StepOf<'rename'>, dataset: Dataset): Dataset {
  requireFree(dataset, name);
  const columns = dataset.columns.map((column) => {
    if (column.name === variable) return { ...column, name };
    if (!column.computedFrom?.includes(variable)) return column;
    return { ...column, computedFrom: column.computedFrom.map((one) => (one === variable ? name : one)) };
  });
  return { ...dataset, columns };
}
