import type { ModelSpec } from '@shared/analysis';
import { rulesOf } from '@shared/internal-iv';
import { variablesIn } from './data/expression/parse';
import { expressionFor } from './data/expression/print';
import { expressionOf } from './formula/print';
import { parseFormula } from './formula/parse';
import { ruleVariables } from './internal-iv/rules/variables';

/** The variables behind a `by`. */
export const effectVariables = (by: string, columnNames: string[]): string[] =>
  variablesIn(expressionFor(by, columnNames));

/** The variables that a model names. Throws a `UserError` if its formula or sample cannot be read. */
export function variablesUsedBy(spec: ModelSpec, columnNames: string[]): string[] {
  const { outcome, terms, endogenous, instruments, fixedEffects } = parseFormula(spec.formula, columnNames);
  const expressions = [
    outcome,
    ...[...terms, ...endogenous, ...instruments].flat().map(expressionOf),
    spec.sample,
  ];
  const named = [...fixedEffects.flat(), ...(spec.cluster ?? []), ...(spec.weights ? [spec.weights] : [])];
  if (spec.eventStudy) named.push(spec.eventStudy.unit, spec.eventStudy.time, spec.eventStudy.firstTreated);
  for (const { by } of spec.marginalEffects ?? []) if (by) named.push(...effectVariables(by, columnNames));
  named.push(...ruleVariables(rulesOf(spec.exclusion)));
  return [...new Set([...expressions.flatMap((text) => (text?.trim() ? variablesIn(text) : [])), ...named])];
}
