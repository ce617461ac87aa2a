import { findColumn } from '@compute/data/columns';
import { nameOf } from '@compute/data/expression/print';
import { expressionOf, printTerm } from '@compute/model/formula/print';
import { wrappersOf } from '../lookup';
import type { FittedModel } from './model';

/** Nickell's bias is about −(1 + ρ)/(T − 1): with ρ = 0.5, a tenth of the coefficient at 30 periods. */
export const FEW_PERIODS = 30;

/** How many levels the model's finest unit effects have, whether absorbed, combined or as dummies; 0 without any. */
export function unitLevels({ dataset, spec, formula, result, probe }: FittedModel): number {
  const isUnit = (name: string | null) => name !== null && (probe()?.isUnit(name) ?? false);
  const added = wrappersOf(spec).flatMap((wrapper) => wrapper.effects(spec));
  const effects = [...formula.fixedEffects, ...added.map((name) => [name])];
  const absorbed = effects
    .filter((names) => names.some(isUnit))
    .map(
      (names) =>
        result.fixedEffects.find(({ name, slopes }) => (slopes?.by ?? name) === names.join('^'))?.levels ?? 0,
    );
  const dummies = formula.terms
    .filter((term) =>
      term.every(
        (factor) =>
          factor.kind === 'categorical' ||
          (factor.kind === 'variable' && findColumn(dataset, factor.name).type === 'text'),
      ),
    )
    .filter((term) => term.some((factor) => isUnit(nameOf(expressionOf(factor)))))
    .map(printTerm)
    .map(
      (text) => 1 + result.coefficients.filter(({ source, omitted }) => source === text && !omitted).length,
    );
  return Math.max(0, ...absorbed, ...dummies.filter((levels) => levels > 1));
}
