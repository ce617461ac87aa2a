import { parseExpression, type Expression } from '@compute/data/expression/parse';
import { printExpression, quoteName } from '@compute/data/expression/print';
import { conditionOf, wrappersOf } from '@compute/methods/framework/lookup';
import { uniqueBy } from '@shared/lists';
import type { ModelSpec } from '@shared/model';
import type { DroppedRows, ModelResult } from '@shared/result';
import { countInWords, listInWords } from '@shared/wording';

/** What a row needs in order to be in a model's sample, as far as a condition can say it. */
interface Requirements {
  conditions: Expression[];
  complete: Expression[];
}

/** The `sample` that gives models the same rows, where there is one, and what the user should know. */
export interface SampleAdvice {
  sample?: string;
  remark?: string;
}

function conjuncts(node: Expression): Expression[] {
  return node.kind === 'binary' && node.operator === '&'
    ? [node.left, node.right].flatMap(conjuncts)
    : [node];
}

/** The condition that stands for a step. One of a wrapped model might name a variable that only it has. */
const conditionFor = (spec: ModelSpec, { avoidedBy }: DroppedRows): string | undefined =>
  wrappersOf(spec).length === 0 ? avoidedBy : undefined;

function requirementsOf(spec: ModelSpec, { sample, weights }: ModelResult): Requirements {
  const needs: Requirements = { conditions: [], complete: [] };
  const condition = conditionOf(spec);
  for (const part of condition?.trim() ? conjuncts(parseExpression(condition)) : []) {
    if (part.kind === 'call' && part.name === 'complete')
      needs.complete.push(...part.args.map(({ value }) => value));
    else needs.conditions.push(part);
  }
  for (const step of sample.dropped) {
    const { reason, source } = step;
    const avoiding = conditionFor(spec, step);
    if (avoiding) {
      needs.conditions.push(...conjuncts(parseExpression(avoiding)));
    } else if (reason === 'zero-weight' && weights) {
      needs.conditions.push(parseExpression(`(${source ?? quoteName(weights)}) > 0`));
    } else if (source && (reason === 'missing' || reason === 'undefined')) {
      needs.complete.push(parseExpression(source));
    }
  }
  return needs;
}

function printRequirements({ conditions, complete }: Requirements): string {
  const args = complete.map((value) => ({ value }));
  const call: Expression[] = args.length > 0 ? [{ kind: 'call', name: 'complete', args, position: 0 }] : [];
  return printExpression(
    [...conditions, ...call].reduce((left, right) => ({
      kind: 'binary',
      operator: '&',
      left,
      right,
      position: 0,
    })),
  );
}

function merge(all: Requirements[]): Requirements {
  return {
    conditions: uniqueBy(
      all.flatMap((needs) => needs.conditions),
      printExpression,
    ),
    complete: uniqueBy(
      all.flatMap((needs) => needs.complete),
      printExpression,
    ),
  };
}

const sizeOf = (needs: Requirements) => needs.conditions.length + needs.complete.length;

/** Finds subgroups such as `girl == 0` and `girl == 1`, whose common sample would be empty. */
function exclusiveConditions(conditions: Expression[]): string[] | undefined {
  const equalities = conditions
    .filter((node) => node.kind === 'binary')
    .filter(
      ({ operator, right }) => operator === '==' && (right.kind === 'number' || right.kind === 'string'),
    );
  const bySubject = Map.groupBy(equalities, ({ left, right }) => `${right.kind} ${printExpression(left)}`);
  return [...bySubject.values()].find((group) => group.length > 1)?.map(printExpression);
}

type Model = { spec: ModelSpec; result: ModelResult };

/** "(2) drops 3 singletons" for each model that drops rows for one of these reasons, which no condition stands for. */
function lossesBy(models: Model[], reasons: DroppedRows['reason'][], noun: string): string[] {
  return models.flatMap(({ spec, result: { name, sample } }) => {
    const steps = sample.dropped.filter((step) => reasons.includes(step.reason) && !conditionFor(spec, step));
    const rows = steps.reduce((sum, step) => sum + step.rows, 0);
    return rows > 0 ? [`${name} drops ${countInWords(rows, noun)}`] : [];
  });
}

/** Why the models lose rows that a common sample cannot leave out, or nothing if they lose none. */
function unstatedLosses(models: Model[]): string {
  const causes = [
    [lossesBy(models, ['singleton'], 'singleton'), '(rows alone in their level of a fixed effect)'],
    [
      lossesBy(models, ['constant-level'], 'row'),
      'in levels of a fixed effect where the outcome never varies',
    ],
    [lossesBy(models, ['separated'], 'row'), 'where the outcome is predicted perfectly'],
  ] as const;
  return causes
    .flatMap(([losses, cause]) => (losses.length > 0 ? `${listInWords(losses)} ${cause}` : []))
    .join(', and ');
}

/** For models that differ in nothing but their rows. */
export function adviseOnSample(models: Model[]): SampleAdvice {
  const each = models.map(({ spec, result }) => requirementsOf(spec, result));
  const common = merge(each);
  const exclusive = exclusiveConditions(common.conditions);
  if (exclusive)
    return { remark: `There is no common sample: ${listInWords(exclusive)} exclude each other.` };

  const losses = unstatedLosses(models);
  const separates = lossesBy(models, ['separated'], 'row').length > 0;
  if (each.every((needs) => sizeOf(merge([needs])) === sizeOf(common))) {
    const remedy = separates
      ? 'Remove the terms that predict it, or leave those rows out of every sample.'
      : 'Give the models the same fixed effects, or leave those levels out of every sample.';
    return losses ? { remark: `A common sample cannot help, because ${losses}. ${remedy}` } : {};
  }

  const sample = printRequirements(common);
  const effects = models.map(({ result }) =>
    result.fixedEffects
      .map(({ name }) => name)
      .toSorted()
      .join(),
  );
  if (!losses || (new Set(effects).size === 1 && !separates)) return { sample };
  return { sample, remark: `They may still differ on the common sample, because ${losses}.` };
}
