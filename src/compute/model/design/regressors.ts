// Turns formula terms into the list of columns that they stand for, once the sample is known.
import { cellOf, findColumn, shownCell, sortLevels, valueName } from '@compute/data/columns';
import { evaluateExpression } from '@compute/data/expression/evaluate';
import { tally } from '@compute/data/summary';
import { gather } from '@compute/numerics/buffers';
import type { Column, Dataset } from '@shared/data';
import { UserError } from '@shared/errors';
import { MAX_LEVELS, MAX_TERMS } from '@shared/limits';
import { superscript } from '@shared/numbers';
import { INTERCEPT } from '@shared/result';
import { asWritten } from '@shared/single-precision';
import { countInWords } from '@shared/wording';
import { codingKey, variablesKey } from '../formula/bases';
import { expressionOf, printTerm } from '../formula/print';
import { omitsBase, type Factor, type Term } from '../formula/types';
import { tooManyLevels } from './too-many-levels';

/** A variable, less its `origin` if it has one, raised to a power; or the indicator of one of its values. */
export type Ingredient = { values: Float64Array } & ({ power: number; origin?: number } | { equals: number });

/** One column of a design: the product of its ingredients. The intercept has none. */
export interface Regressor {
  term: string;
  label: string;
  source: string;
  ingredients: Ingredient[];
}

export type Evaluator = (expression: string) => Column;

/** Evaluates each expression once, however many terms use it. */
export function evaluatorFor(dataset: Dataset): Evaluator {
  const known = new Map<string, Column>();
  return (expression) => {
    const column = known.get(expression) ?? evaluateExpression(expression, dataset);
    known.set(expression, column);
    return column;
  };
}

export const interceptRegressor = (): Regressor => ({
  term: INTERCEPT,
  label: 'Constant',
  source: INTERCEPT,
  ingredients: [],
});

export function plainRegressor(column: Column): Regressor {
  const { name, label, values } = column;
  return { term: name, label: label || name, source: name, ingredients: [{ values, power: 1 }] };
}

export interface TermContext {
  dataset: Dataset;
  evaluate: Evaluator;
  rows: Int32Array;
  /** The model has an intercept, or fixed effects that hold one. */
  hasConstant: boolean;
  /** Terms elsewhere in the model, which decide how the factors of an interaction are coded. */
  beside?: Term[];
}

/**
 * As in R, a factor omits a level only where the rest of its term is in the model too: `x + factor(a):x` omits
 * one, `factor(a):x` alone does not. A `ref` is always omitted.
 *
 * A `base` follows Stata. It is omitted from a main effect even without a constant, and an interaction of such
 * factors that lacks its margins omits the one cell in which all are at their base.
 */
export function expandTerms(terms: Term[], context: TermContext): Regressor[] {
  const all = [...terms, ...(context.beside ?? [])];
  const present = new Set(all.map(variablesKey));
  if (context.hasConstant) present.add(variablesKey([]));
  const isCategory = (factor: Factor) =>
    factor.kind === 'categorical' || context.evaluate(expressionOf(factor)).type === 'text';
  const coded = new Set(
    [[], ...(all.flat().some(hasBase) ? all : [])].map((term) => codingKey(term, isCategory)),
  );
  const hasCoded = (term: Term) => coded.has(codingKey(term, isCategory));
  const regressors: Regressor[] = [];
  for (const term of terms) {
    const source = printTerm(term);
    const omits = term.map((factor) => {
      const rest = term.filter((other) => other !== factor);
      return hasBase(factor) ? hasCoded(rest) : present.has(variablesKey(rest));
    });
    const parts = term.map((factor, at) => expandFactor(factor, omits[at], term, context));
    // A full set of dummies stands in for the constant.
    if (term.length === 1 && isFullFactor(term[0], context)) present.add(variablesKey([]));
    requireRoom(regressors.length + parts.reduce((count, part) => count * part.length, 1), source);
    const columns = parts.reduce(interact);
    const lacksMargins = term.some(hasBase) && !term.some((factor, at) => hasBase(factor) && omits[at]);
    const omitsCell =
      lacksMargins && columns.length > 1 && hasCoded(term.filter((factor) => !hasBase(factor)));
    regressors.push(...(omitsCell ? withoutBaseCell(columns, term, context) : columns));
  }
  return regressors;
}

const hasBase = (factor: Factor): boolean => factor.kind === 'categorical' && factor.base !== undefined;

function withoutBaseCell(columns: Regressor[], term: Term, context: TermContext): Regressor[] {
  const bases = term.map((factor) => {
    if (!hasBase(factor)) return undefined;
    const column = context.evaluate(expressionOf(factor));
    return omittedLevel(factor, column, levelsPresent(column, term, context), context.rows);
  });
  const isBase = (part: Ingredient, at: number) =>
    bases[at] === undefined || ('equals' in part && part.equals === bases[at]);
  return columns.filter(({ ingredients }) => !ingredients.every(isBase));
}

/** The level that the factor leaves out where it leaves out one; NaN if it keeps them all. */
export function omittedLevel(factor: Factor, column: Column, levels: number[], rows: Int32Array): number {
  const { ref, base } = factor.kind === 'categorical' ? factor : { ref: undefined, base: undefined };
  switch (base) {
    case 'none':
      return NaN;
    case 'first':
      return levels[0];
    case 'last':
      return levels[levels.length - 1];
    case 'commonest': {
      const { values, counts } = tally(gather(column.values, rows));
      return values[counts.indexOf(Math.max(...counts))];
    }
    default:
      return referenceLevel(column, levels, base === 'default' ? ref : (ref ?? base));
  }
}

function isFullFactor(factor: Factor, { evaluate }: TermContext): boolean {
  return factor.kind === 'categorical'
    ? factor.ref === undefined && !omitsBase(factor)
    : evaluate(expressionOf(factor)).type === 'text';
}

export function requireRoom(columns: number, source: string): void {
  if (columns <= MAX_TERMS) return;
  throw new UserError(
    'too-many-terms',
    `With ${source} the model has ${countInWords(columns, 'column')}, and the limit is ${MAX_TERMS.toLocaleString('en-US')}. Absorb categories as fixed effects, or remove terms.`,
  );
}

function interact(left: Regressor[], right: Regressor[]): Regressor[] {
  return right.flatMap((b) =>
    left.map((a) => ({
      term: `${a.term}:${b.term}`,
      label: `${a.label} × ${b.label}`,
      source: a.source,
      ingredients: [...a.ingredients, ...b.ingredients],
    })),
  );
}

function expandFactor(factor: Factor, omitLevel: boolean, term: Term, context: TermContext): Regressor[] {
  const source = printTerm(term);
  const column =
    factor.kind === 'variable'
      ? findColumn(context.dataset, factor.name)
      : context.evaluate(factor.expression);
  const plain = { ...plainRegressor(column), source };
  if (factor.kind === 'polynomial') {
    if (column.type === 'text')
      throw new UserError('text-term', `${column.name} is text, so it has no powers. Use it as a category.`);
    return Array.from({ length: factor.degree }, (_, index) => powerOf(plain, index + 1));
  }
  if (factor.kind !== 'categorical' && column.type !== 'text') return [plain];

  const levels = levelsPresent(column, term, context);
  const ref = factor.kind === 'categorical' ? factor.ref : undefined;
  const omitted = ref !== undefined || omitLevel ? omittedLevel(factor, column, levels, context.rows) : NaN;
  // A factor with one level keeps its dummy, so that it shows as omitted rather than vanishing.
  const kept = levels.length === 1 ? levels : levels.filter((level) => level !== omitted);
  return kept.map((level) => ({
    term: `${column.name}=${shownCell(column, level)}`,
    label: `${plain.label} = ${valueName(column, level)}`,
    source,
    ingredients: [{ values: column.values, equals: level }],
  }));
}

function powerOf(plain: Regressor, power: number): Regressor {
  if (power === 1) return plain;
  const ingredients = [{ values: plain.ingredients[0].values, power }];
  return { ...plain, term: `${plain.term}^${power}`, label: plain.label + superscript(power), ingredients };
}

function levelsPresent(column: Column, term: Term, context: TermContext): number[] {
  const { rows } = context;
  const seen = new Set<number>();
  for (let i = 0; i < rows.length && seen.size <= MAX_LEVELS; i++) seen.add(column.values[rows[i]]);
  if (seen.size <= MAX_LEVELS) return sortLevels(column, seen);
  throw tooManyLevels(column, term, context);
}

/** The level that the formula asks for, or else the variable's own reference, or else the first. */
export function referenceLevel(column: Column, levels: number[], asked?: number | string): number {
  const ref = asked ?? column.reference;
  if (ref === undefined) return levels[0];
  const level =
    levels.find((value) => String(cellOf(column, value)) === String(ref)) ??
    levels.find((value) => column.type === 'number' && String(asWritten(value)) === String(ref)) ??
    levels.find((value) => valueName(column, value) === ref);
  if (level !== undefined) return level;
  const examples = levels.slice(0, 6).map((value) => shownCell(column, value));
  throw new UserError(
    'missing-reference',
    `The reference level ${ref} of ${column.name} has no rows in this sample. Choose one that has, such as ${examples.join(', ')}.`,
  );
}
