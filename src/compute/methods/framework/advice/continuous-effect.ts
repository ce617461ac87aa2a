// A measured quantity among the fixed effects has a level for nearly every row.
import { findColumn } from '@compute/data/columns';
import { tally } from '@compute/data/summary';
import { effectsOf, withEffects } from '@compute/model/formula/effects';
import { printTerm } from '@compute/model/formula/print';
import type { Term } from '@compute/model/formula/types';
import type { Column } from '@shared/data';
import { UserError, type Problem } from '@shared/errors';
import { uniqueBy } from '@shared/lists';
import { countInWords } from '@shared/wording';
import { formulaFix, type WrittenModel } from './model';

const GLANCE = 1000;
const FEWEST_VALUES = 20;
/** Well above the share of units that a ragged panel sees only once. */
const LONE_SHARE = 0.3;

/** From rows spread over the data, so that ordinary ids cost no pass over them. */
function hasFractions({ type, values }: Column): boolean {
  const step = Math.ceil(values.length / GLANCE);
  for (let row = 0; type === 'number' && row < values.length; row += step) if (values[row] % 1) return true;
  return false;
}

function asRegressor({ formula }: WrittenModel, name: string) {
  const effects = effectsOf(formula).map((effect) => ({
    ...effect,
    names: effect.names.filter((other) => other !== name),
  }));
  const term: Term = [{ kind: 'variable', name }];
  return formulaFix(`Use ${name} as a regressor`, {
    ...withEffects(
      formula,
      effects.filter(({ names }) => names.length > 0),
    ),
    terms: uniqueBy([...formula.terms, term], printTerm),
  });
}

/** Fractional values of which many occur once. Ids repeat, and so does whatever names a unit or a cluster. */
export function continuousEffects(model: WrittenModel): Problem[] {
  const { dataset, spec, formula } = model;
  const ids = [dataset.panel?.unit, ...(spec.cluster ?? [])];
  return [...new Set(formula.fixedEffects.flat())].flatMap((name) => {
    const column = findColumn(dataset, name);
    if (ids.includes(name) || !hasFractions(column)) return [];
    const { counts } = tally(column.values);
    const lone = counts.filter((count) => count === 1).length;
    if (counts.length < FEWEST_VALUES || lone < LONE_SHARE * counts.length) return [];
    const message = `${name} is a fixed effect but looks continuous: of its ${countInWords(counts.length, 'value')}, ${lone === counts.length ? 'all' : lone.toLocaleString('en-US')} occur in one row only, and such rows are dropped. Use it as a regressor, unless its values name groups.`;
    return { code: 'continuous-effect', message, fix: asRegressor(model, name) };
  });
}

/** The warning as a question, which the window puts before the fit. */
export const asQuestion = ({ message, fix }: Problem): UserError =>
  new UserError('continuous-effect-question', message, { fix });
