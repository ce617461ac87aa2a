// How each column of a design changes with one variable, row by row.
import { findColumn } from '@compute/data/columns';
import { parseExpression, variablesIn } from '@compute/data/expression/parse';
import { quoteName } from '@compute/data/expression/print';
import type { Design } from '@compute/model/design/design';
import {
  evaluatorFor,
  omittedLevel,
  referenceLevel,
  type Ingredient,
  type Regressor,
} from '@compute/model/design/regressors';
import { effectsOf, slopeExpressions } from '@compute/model/formula/effects';
import { parseFormula } from '@compute/model/formula/parse';
import { expressionOf, printTerm } from '@compute/model/formula/print';
import { omitsBase, type Factor, type Term } from '@compute/model/formula/types';
import { rawColumn } from '@compute/regression/columns';
import { UserError } from '@shared/errors';
import { briefList } from '@shared/wording';
import { Differentiator } from './derivative';
import { levelsOf } from './levels';

/** A derivative, or one level against the reference. */
export interface Change {
  term: string;
  /** The change in a column on each row of the sample. Null where there is none. */
  of: (regressor: Regressor) => Float64Array | null;
  /** For a category, the stored values of the level and of the reference. */
  levels?: { to: number; from: number };
}

export interface Changes {
  changes: Change[];
  /** Whatever is related to the variable but is held fixed when the variable changes. */
  heldFixed: string[];
}

export const termsOf = ({ formula }: Design): Term[] => [...formula.terms, ...formula.endogenous];

/** One for each of the regressor's ingredients. */
export const factorsOf = (design: Design, { source }: Pick<Regressor, 'source'>): Term =>
  termsOf(design).find((term) => printTerm(term) === source) ?? [];

const noEffect = (reason: string): UserError => new UserError('no-derivative', reason);

export function targetOf({ dataset }: Design, variable: string): string {
  const names = dataset.columns.map(({ name }) => name);
  if (names.includes(variable)) return quoteName(variable);
  const factors = parseFormula(`~ ${variable}`, names).terms.flat();
  if (factors.length === 1) return expressionOf(factors[0]);
  throw noEffect('It is not one variable. Name a variable, or a term such as log(price).');
}

/** The factors that are made from any variable of the target. */
export function usesOf(design: Design, target: string): Factor[] {
  const own = variablesIn(target);
  return termsOf(design)
    .flat()
    .filter((factor) => variablesIn(expressionOf(factor)).some((name) => own.includes(name)));
}

/** The computed variables and fixed effects that share an origin with the target. Throws if they hide its effect. */
export function tiedVariables(design: Design, own: string[]): string[] {
  const inTerms = termsOf(design).flatMap((term) => term.map(expressionOf).flatMap(variablesIn));
  const inSlopes = slopeExpressions(design.formula).flatMap(variablesIn);
  const inEffects = [...effectsOf(design.formula).flatMap(({ names }) => names), ...inSlopes];
  const sloped = inSlopes.find((name) => lineage(name).some((source) => own.includes(source)));
  if (sloped)
    throw noEffect(
      `The slopes of ${sloped} are absorbed with the fixed effects, and so have no estimates. Make them terms instead, as in factor(id):${quoteName(sloped)}.`,
    );
  const absorbed = own.find((name) => inEffects.includes(name));
  if (absorbed)
    throw noEffect(`A fixed effect absorbs part of the effect of ${absorbed}. Make it a term instead.`);
  if (!own.some((name) => inTerms.includes(name)) && !inTerms.some((name) => derives(name)))
    throw noEffect('It is in no term of the model.');
  function lineage(name: string): string[] {
    return [name, ...(findColumn(design.dataset, name).computedFrom ?? [])];
  }
  function derives(name: string): boolean {
    return !own.includes(name) && lineage(name).some((source) => own.includes(source));
  }
  const hidden = [...new Set(inTerms)].filter(derives);
  if (hidden.length > 0)
    throw noEffect(
      `It also enters through the computed ${briefList(hidden)}. Write that computation in the formula instead, as in I(x^2).`,
    );
  const origins = own.flatMap(lineage);
  return [...new Set([...inTerms, ...inEffects])].filter(
    (name) => !own.includes(name) && lineage(name).some((source) => origins.includes(source)),
  );
}

/** Σ over ingredients of (its change) × (the others): the product rule. */
function productRule(
  design: Design,
  changeOf: (ingredient: Ingredient, factor: Factor) => Ingredient[] | null,
) {
  return (regressor: Regressor): Float64Array | null => {
    const { ingredients } = regressor;
    const parts = factorsOf(design, regressor).flatMap((factor, j) => {
      const change = changeOf(ingredients[j], factor);
      return change ? [rawColumn(ingredients.toSpliced(j, 1, ...change), design.sample.rows)] : [];
    });
    return parts.length > 0 ? parts.reduce((sum, part) => sum.map((value, i) => value + part[i])) : null;
  };
}

function levelChanges(design: Design, target: string, uses: Factor[]): Change[] {
  const column = evaluatorFor(design.dataset)(target);
  const levels = levelsOf(column, design.sample.rows);
  const values = levels.map(({ value }) => value);
  const coded =
    uses.find((factor) => factor.kind === 'categorical' && factor.ref !== undefined) ?? uses.find(omitsBase);
  const omitted = coded
    ? omittedLevel(coded, column, values, design.sample.rows)
    : referenceLevel(column, values);
  const reference = levels[values.indexOf(omitted)];
  if (levels.length < 2) throw noEffect('It has only one level in the sample.');
  return levels
    .filter((level) => level !== reference)
    .map(({ name, value }) => ({
      term: `${column.name}: ${name} vs ${reference.name}`,
      levels: { to: value, from: reference.value },
      of: productRule(design, (ingredient, factor) => {
        if (expressionOf(factor) !== target || !('equals' in ingredient)) return null;
        const step = Number(ingredient.equals === value) - Number(ingredient.equals === reference.value);
        return step === 0 ? null : [{ values: column.values.map(() => step), power: 1 }];
      }),
    }));
}

/** Throws a `UserError` whose message says why the variable has no effect to report. */
export function changesOf(design: Design, variable: string): Changes {
  const evaluate = evaluatorFor(design.dataset);
  const target = targetOf(design, variable);
  const tied = tiedVariables(design, variablesIn(target));
  const uses = usesOf(design, target);
  const isCategory = (factor: Factor): boolean =>
    factor.kind === 'categorical' || evaluate(expressionOf(factor)).type === 'text';
  const isOwnCategory = (factor: Factor): boolean => isCategory(factor) && expressionOf(factor) === target;
  if (uses.some(isOwnCategory)) {
    const other = uses.find((factor) => !isOwnCategory(factor));
    if (other) throw noEffect(`It enters both as a category and as ${printTerm([other])}. Use one form.`);
    return { changes: levelChanges(design, target, uses), heldFixed: tied };
  }

  const differentiator = new Differentiator(target, design.dataset);
  const slopes = new Map(
    uses
      .filter((factor) => !isCategory(factor))
      .map(expressionOf)
      .map((expression) => [expression, differentiator.slope(parseExpression(expression))]),
  );
  const steps = [
    ...uses.filter(isCategory).map((factor) => printTerm([factor])),
    ...differentiator.heldFixed,
  ];
  if (![...slopes.values()].some(Boolean))
    throw noEffect(
      `It enters only through ${briefList(steps)}, which changes in steps and has no slope. Ask for the effect of that term.`,
    );
  const of = productRule(design, (ingredient, factor) => {
    const slope = slopes.get(expressionOf(factor));
    if (!slope || !('power' in ingredient)) return null;
    const { values, power } = ingredient;
    return [
      { values, power: power - 1 },
      { values: evaluate(`${power}*(${slope})`).values, power: 1 },
    ];
  });
  return { changes: [{ term: variable, of }], heldFixed: [...new Set([...steps, ...tied])] };
}
