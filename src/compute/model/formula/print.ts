import { quoteName, quoteString } from '@compute/data/expression/print';
import { effectsOf, inBrackets, type WrittenEffect } from './effects';
import type { Factor, Formula, Term } from './types';

export function printFactor(factor: Factor): string {
  switch (factor.kind) {
    case 'variable':
      return quoteName(factor.name);
    case 'expression':
      return factor.expression;
    case 'polynomial':
      return `poly(${factor.expression}, ${factor.degree})`;
    case 'categorical': {
      const { expression, ref, base } = factor;
      const level = ref ?? base;
      if (level === undefined) return `factor(${expression})`;
      const value = typeof level === 'string' ? quoteString(level) : level;
      return `factor(${expression}, ${ref === undefined ? 'base' : 'ref'} = ${value})`;
    }
  }
}

export const printTerm = (term: Term): string => term.map(printFactor).join(':');

/** The same for `a:b` and `b:a`. */
export const termKey = (term: Term): string => JSON.stringify(term.map(printFactor).sort());

export const printFixedEffect = (names: string[]): string => names.map(quoteName).join('^');

export const printEffect = (effect: WrittenEffect): string =>
  printFixedEffect(effect.names) + inBrackets(effect);

const printSum = (terms: Term[]): string => terms.map(printTerm).join(' + ');

/** Text that parses back to the same formula. A formula with nothing in it is the empty string. */
export function printFormula(formula: Formula): string {
  const { outcome, terms, intercept, endogenous, instruments } = formula;
  const effects = effectsOf(formula);
  const parts = [terms.length ? printSum(terms) + (intercept ? '' : ' - 1') : intercept ? '1' : '0'];
  if (effects.length) parts.push(effects.map(printEffect).join(' + '));
  if (endogenous.length || instruments.length) {
    parts.push(`${printSum(endogenous)} ~ ${printSum(instruments)}`.trim());
  }
  const right = parts.join(' | ');
  if (outcome === null) return right === '1' ? '' : `~ ${right}`;
  return `${outcome} ~ ${right}`;
}

/** The expression whose values the factor is made from. */
export const expressionOf = (factor: Factor): string =>
  factor.kind === 'variable' ? quoteName(factor.name) : factor.expression;
