// What a model reads, from the tags on its keys.
import { z } from 'zod';
import { variablesIn, variablesInTyped } from '@compute/data/expression/parse';
import { expressionFor } from '@compute/data/expression/print';
import { effectsOf } from '@compute/model/formula/effects';
import { parseFormula } from '@compute/model/formula/parse';
import { expressionOf } from '@compute/model/formula/print';
import { resultName } from '@compute/model/formula/result-name';
import type { Dataset } from '@shared/data';
import { commonModelSchema, type ModelSpec } from '@shared/model';
import { listNames, mapNames, type NameKind } from '@shared/naming';
import { METHOD_KEYS } from './lookup';

/** A model's keys, but for its studies. */
const specSchema = commonModelSchema.extend(METHOD_KEYS);

function variablesInFormula(text: string, columnNames: string[]): string[] {
  const { outcome, terms, endogenous, instruments, ...absorbed } = parseFormula(text, columnNames);
  const effects = effectsOf(absorbed).flatMap(({ names, slopes }) => [
    ...names,
    ...slopes.flatMap(variablesIn),
  ]);
  const factors = [...terms, ...endogenous, ...instruments].flat().map(expressionOf);
  return [...[outcome ?? [], factors].flat().flatMap(variablesIn), ...effects];
}

/** The other kinds name only what the formula already holds. */
const READERS: Partial<Record<NameKind, (text: string, columnNames: string[]) => string[]>> = {
  variable: (name) => [name],
  expression: variablesInTyped,
  'variable-or-expression': (text, columnNames) =>
    variablesInTyped(expressionFor(text, columnNames), columnNames),
  formula: variablesInFormula,
  terms: (text, columnNames) => variablesInFormula(`~ ${text}`, columnNames),
};

/** The variables that the tagged fields name. Throws a `UserError` if one of them cannot be read. */
export function variablesNamed(schema: z.ZodType, value: unknown, columnNames: string[]): string[] {
  const named = listNames(schema, value).filter(({ text }) => text.trim());
  return [...new Set(named.flatMap(({ text, kind }) => READERS[kind]?.(text, columnNames) ?? []))];
}

export const variablesUsedBy = (spec: ModelSpec, columnNames: string[]): string[] =>
  variablesNamed(specSchema, spec, columnNames);

export const tablesUsedBy = (spec: ModelSpec): string[] => [
  ...new Set(listNames(specSchema, spec).flatMap(({ text, kind }) => (kind === 'table' && text ? text : []))),
];

/** The model with each attached table under the name that `nameOf` gives it. */
export const withTableNames = <Spec extends ModelSpec>(spec: Spec, nameOf: (name: string) => string): Spec =>
  mapNames(specSchema, spec, (text, kind) => (kind === 'table' && text ? nameOf(text) : text));

/** A model, or options that belong to it, with each term under the name that results give it. */
export function withShownTerms<Value>(
  value: Value,
  { combinations = [] }: ModelSpec,
  dataset: Dataset,
  schema: z.ZodType = specSchema,
): Value {
  const isCombination = (text: string) => combinations.some(({ name }) => name === text);
  return mapNames(schema, value, (text, kind) =>
    (kind === 'term' || kind === 'coefficient') && !isCombination(text) ? resultName(text, dataset) : text,
  );
}

/** What the model's tests, effects and the like name among its terms. */
export const termsNamedBy = ({ plot: _plot, ...spec }: ModelSpec): string[] =>
  listNames(specSchema, spec).flatMap(({ text, kind }) =>
    ['coefficient', 'term', 'regressor', 'variable-or-expression'].includes(kind) ? text : [],
  );

/** The keys of the model that change when the formula's terms get new names. */
export function termChanges(
  spec: ModelSpec,
  rename: (term: string) => string,
  kinds: NameKind[] = ['term'],
): Partial<ModelSpec> {
  const renamed = mapNames(specSchema, spec, (text, kind) => (kinds.includes(kind) ? rename(text) : text));
  const differs = ([key, value]: [string, unknown]) =>
    JSON.stringify(value) !== JSON.stringify(Reflect.get(spec, key));
  return Object.fromEntries(Object.entries(renamed).filter(differs));
}
