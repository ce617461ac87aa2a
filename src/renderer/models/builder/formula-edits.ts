import { parseExpression } from '@compute/data/expression/parse';
import { nameOf, printExpression, quoteName } from '@compute/data/expression/print';
import { effectsOf, plainEffect, withEffects, type WrittenEffect } from '@compute/model/formula/effects';
import { printFactor, printTerm } from '@compute/model/formula/print';
import type { Factor, Formula, Term } from '@compute/model/formula/types';
import type { VariableInfo } from '@shared/data';
import { uniqueBy } from '@shared/lists';

/** `a:b` and `b:a` are one term. */
export function termKey(term: Term): string {
  return JSON.stringify(term.map(printFactor).sort());
}

/** A copy of the list with one item at another place. */
export function moved<Item>(items: Item[], from: number, to: number): Item[] {
  return items.toSpliced(from, 1).toSpliced(to, 0, items[from]);
}

export function withTerms(formula: Formula, terms: Term[]): Formula {
  return {
    ...formula,
    terms: uniqueBy(
      terms.map((term) => uniqueBy(term, printFactor)),
      termKey,
    ),
  };
}

export function addTerms(formula: Formula, terms: Term[]): Formula {
  return withTerms(formula, [...formula.terms, ...terms]);
}

export function replaceFactor(
  formula: Formula,
  termIndex: number,
  factorIndex: number,
  factor: Factor,
): Formula {
  const term = formula.terms[termIndex].with(factorIndex, factor);
  return withTerms(formula, formula.terms.with(termIndex, term));
}

/** An effect that stays keeps its slopes, and one that goes takes them along. Slopes without an effect stay. */
export function withFixedEffects(formula: Formula, effects: string[][]): Formula {
  const keyOf = (names: string[]) => JSON.stringify(names.toSorted());
  const plain = effects.map((names) => plainEffect([...new Set(names)]));
  const kept = new Set(plain.map(({ names }) => keyOf(names)));
  const earlier = effectsOf(formula).filter(({ names, constant }) => !constant || kept.has(keyOf(names)));
  return withEffects(formula, [...plain, ...earlier]);
}

/** In this function and the next three, `index` counts in `effectsOf`. Slopes alone go with the last of them. */
export function withEffectSlopes(formula: Formula, index: number, slopes: string[]): Formula {
  const effects = effectsOf(formula);
  return withEffects(formula, effects.with(index, { ...effects[index], slopes }));
}

/** Each variable of a combination becomes an effect of its own, with the combination's slopes. */
export function separateFixedEffect(formula: Formula, index: number): Formula {
  const effects = effectsOf(formula);
  const parts = effects[index].names.map((name) => ({ ...effects[index], names: [name] }));
  return withEffects(formula, effects.toSpliced(index, 1, ...parts));
}

/** What an effect may want a slope in: the panel's time, a number that names periods, or the square of its one slope. */
export function likelyTrends(
  formula: Formula,
  index: number,
  variables: Pick<VariableInfo, 'name' | 'type'>[],
  time?: string,
): string[] {
  const { names, slopes } = effectsOf(formula)[index];
  const periods = variables
    .filter(({ name, type }) => type !== 'text' && !names.includes(name))
    .filter(
      ({ name, type }) =>
        name === time || type === 'date' || /^(?:t|time|year|quarter|month|week|period|wave)$/i.test(name),
    )
    .map(({ name }) => quoteName(name));
  const square = slopes.length === 1 && nameOf(slopes[0]) ? [`${slopes[0]}^2`] : [];
  return [...square, ...periods].filter((slope) => !slopes.includes(slope));
}

/** Turns one fixed effect into its combination with more variables, whose own effect it then spans. */
export function combineFixedEffect(formula: Formula, index: number, names: string[]): Formula {
  const effects = effectsOf(formula);
  const own = effects[index];
  const spanned = (effect: WrittenEffect) =>
    effect !== own &&
    own.constant &&
    effect.slopes.length === 0 &&
    effect.names.every((name) => names.includes(name));
  const combined = { ...own, names: [...new Set([...own.names, ...names])] };
  return withEffects(
    formula,
    effects.with(index, combined).filter((_, at) => !spanned(effects[at])),
  );
}

/** What a factor is made from: `x` for `x`, `factor(x)` and `poly(x, 2)`; `log(x)` for `poly(log(x), 2)`. */
export function expressionOf(factor: Factor): string {
  return factor.kind === 'variable' ? quoteName(factor.name) : factor.expression;
}

/** What a natural logarithm is taken of; null for any other expression. */
function logArgument(expression: string): string | null {
  const node = parseExpression(expression);
  const natural = node.kind === 'call' && node.name === 'log' && node.args.length === 1;
  return natural ? printExpression(node.args[0].value) : null;
}

export const isLog = (expression: string): boolean => logArgument(expression) !== null;

export const toggleLog = (expression: string): string => logArgument(expression) ?? `log(${expression})`;

/** The expression as one column, neither categorical nor in powers. */
export function plainFactor(expression: string): Factor {
  const name = nameOf(expression);
  if (name) return { kind: 'variable', name };
  const isCall = parseExpression(expression).kind === 'call';
  return { kind: 'expression', expression: isCall ? expression : `I(${expression})` };
}

/** The shortest lag of the outcome that is not yet a regressor. */
export function nextLag(outcome: string, terms: Term[]): Term {
  const taken = new Set(terms.map(printTerm));
  let periods = 1;
  while (taken.has(`lag(${outcome}, ${periods})`) || (periods === 1 && taken.has(`lag(${outcome})`)))
    periods++;
  return [plainFactor(periods === 1 ? `lag(${outcome})` : `lag(${outcome}, ${periods})`)];
}

/** A variable as the builder adds it: labelled codes are categories. */
export const usualFactor = ({ name, coded }: Pick<VariableInfo, 'name' | 'coded'>): Factor =>
  coded ? { kind: 'categorical', expression: quoteName(name) } : { kind: 'variable', name };

/** A plain factor or a polynomial, made from another expression. */
export function withExpression(factor: Factor, expression: string): Factor {
  return factor.kind === 'polynomial' ? { ...factor, expression } : plainFactor(expression);
}

/** Replaces a term by a fixed effect of the variable. `term` is as the formula spells it. */
export function absorb(formula: Formula, term: string, variable: string, slopes: string[] = []): Formula {
  const gone = [term, ...(slopes.length > 0 ? [`factor(${quoteName(variable)})`] : [])];
  const terms = formula.terms.filter((other) => !gone.includes(printTerm(other)));
  return withEffects({ ...formula, terms }, [
    ...effectsOf(formula),
    { names: [variable], slopes, constant: true },
  ]);
}

/** The other main effects that a term could be multiplied by: each as it stands, and as a plain column. */
export function interactionPartners(formula: Formula, term: Term): Factor[] {
  const own = new Set(term.map(expressionOf));
  const present = new Set(formula.terms.map(termKey));
  const mains = formula.terms.filter((other) => other.length === 1).flat();
  const offered = mains.flatMap((factor) => [plainFactor(expressionOf(factor)), factor]);
  return uniqueBy(offered, printFactor).filter(
    (factor) => !own.has(expressionOf(factor)) && !present.has(termKey([...term, factor])),
  );
}
