// What to do about a category with too many values for a dummy each. That depends on the rest of its term.
import { quoteName } from '@compute/data/expression/print';
import type { Column } from '@shared/data';
import { UserError } from '@shared/errors';
import { MAX_LEVELS } from '@shared/limits';
import { inBrackets } from '../formula/effects';
import { expressionOf, printTerm } from '../formula/print';
import type { Factor, Term } from '../formula/types';
import type { TermContext } from './regressors';

function powersOf(factor: Factor): string[] {
  const base = expressionOf(factor);
  const degree = factor.kind === 'polynomial' ? factor.degree : 1;
  const operand = degree > 1 && !/^[\w.]+$/.test(base) ? `(${base})` : base;
  return Array.from({ length: degree }, (_, index) => (index === 0 ? operand : `${operand}^${index + 1}`));
}

export function tooManyLevels(column: Column, term: Term, { dataset, evaluate }: TermContext): UserError {
  const { name } = column;
  const refusal = (advice: string, label?: string, slopes?: string[]) => {
    const fix =
      label &&
      ({ kind: 'absorb', label, term: printTerm(term), variable: name, ...(slopes && { slopes }) } as const);
    const message = `${name} has more than ${MAX_LEVELS} values, too many for a dummy each. ${advice}`;
    return new UserError('too-many-levels', message, fix && dataset.columns.includes(column) ? { fix } : {});
  };
  const id = quoteName(name);
  const isCategory = (factor: Factor) =>
    factor.kind === 'categorical' || evaluate(expressionOf(factor)).type === 'text';
  const categories = term.filter(isCategory);
  if (term.length === 1)
    return refusal(
      `Absorb it as a fixed effect instead (y ~ x | ${id}), which gives the same slopes.`,
      `Absorb ${name} as a fixed effect`,
    );
  const numbers = term.filter((factor) => !isCategory(factor)).map(powersOf);
  const slopes =
    numbers.length === 0
      ? []
      : numbers.reduce((left, right) => left.flatMap((a) => right.map((b) => `${a} * ${b}`)));
  const [effect, alone] = [true, false].map(
    (constant) => categories.map(expressionOf).join('^') + inBrackets({ slopes, constant }),
  );
  if (categories.length > 1)
    return refusal(`Absorb the interaction as a fixed effect instead (y ~ x | ${effect}).`);
  return refusal(
    `Absorb it instead (y ~ x | ${effect}), which gives each level its own effect and slope; ${alone} has no such effect.`,
    `Absorb ${effect}`,
    slopes,
  );
}
