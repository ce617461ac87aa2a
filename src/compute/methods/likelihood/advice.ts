// A note under least squares, where the outcome is binary or looks like a count.
import { findColumn } from '@compute/data/columns';
import { evaluateExpression } from '@compute/data/expression/evaluate';
import { nameOf } from '@compute/data/expression/print';
import { useKey } from '@compute/data/expression/uses';
import type { Column } from '@shared/data';
import type { FamilyName } from './names';
import type { ModelSpec } from '@shared/model';
import { listInWords } from '@shared/wording';
import { unlessRefused, type Check, type FittedModel } from '../framework/advice/model';
import { designFor } from '../framework/design';
import { DEFAULT_ESTIMATOR } from '../framework/lookup';
import { forFix, switchTo } from '../framework/switching';
import { FEW_ROWS } from './warnings';

/** A count has many zeros and a long right tail, which ages, scores and short rating scales do not. */
const COUNT = { zeros: 0.05, skewness: 0.5, highest: 5 };
/** Up to this many rows times coefficients, a trial fit costs next to nothing. Separation is likeliest there too. */
const SMALL = 20_000;

/** One pass, which ends at the first value that is negative or not whole. */
function familyFor({ values, valueLabels }: Column): FamilyName | undefined {
  let [rows, zeros, highest, sum, squares, cubes] = [0, 0, 0, 0, 0, 0];
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (Number.isNaN(value)) continue;
    if (value < 0 || value !== Math.floor(value)) return undefined;
    rows++;
    if (value === 0) zeros++;
    if (value > highest) highest = value;
    sum += value;
    squares += value * value;
    cubes += value * value * value;
  }
  if (highest === 1) return 'logit';
  if (valueLabels || highest < COUNT.highest || zeros < COUNT.zeros * rows) return undefined;
  const mean = sum / rows;
  const variance = squares / rows - mean ** 2;
  const skewness = (cubes / rows - 3 * mean * variance - mean ** 3) / variance ** 1.5;
  return skewness >= COUNT.skewness ? 'poisson' : undefined;
}

/** Of expressions only a comparison is worth computing again. */
function outcomeOf({ dataset, formula: { outcome } }: FittedModel): Column | undefined {
  const name = nameOf(outcome);
  if (name !== null) return findColumn(dataset, name);
  return /[<>=]/.test(outcome) ? evaluateExpression(outcome, dataset) : undefined;
}

/** An outcome that was computed from a term is likely to be predicted perfectly. */
async function canBeFitted(model: FittedModel, other: ModelSpec): Promise<boolean> {
  const { dataset, formula, lineage, result, runtime } = model;
  if (result.n * Math.max(4, result.coefficients.length) <= SMALL)
    return !!(await designFor(dataset, other, runtime).catch(unlessRefused));
  const sources = new Set(lineage.uses(formula.outcome).map(useKey));
  return !formula.terms.some((term) => lineage.uses(term).some((use) => sources.has(useKey(use))));
}

function wordsFor(family: FamilyName, outcome: string) {
  return family === 'logit'
    ? {
        code: 'binary-outcome',
        fact: `${outcome} is 0 or 1, so this is a linear probability model.`,
        offer: 'A logit keeps its predictions between 0 and 1',
        label: 'Use logit',
      }
    : {
        code: 'count-outcome',
        fact: `${outcome} looks like a count, and least squares gives effects in its own units.`,
        offer: 'Poisson gives proportional effects, with no need to take logs',
        label: 'Use Poisson',
      };
}

export const suggestFamily: Check = async (model) => {
  const { spec, result } = model;
  if (result.methods[0] !== DEFAULT_ESTIMATOR.name || result.fit.outcomeMean <= 0) return {};
  const outcome = outcomeOf(model);
  const family = outcome && familyFor(outcome);
  if (!family) return {};
  // With so few rows in a level, the logit would be the biased one.
  if (family === 'logit' && result.fixedEffects.some(({ levels }) => result.n < FEW_ROWS * levels)) return {};
  const { changes, removed } = switchTo(spec, family);
  const other = { ...spec, ...changes };
  if (!(await canBeFitted(model, other))) return {};

  const { code, fact, offer, label } = wordsFor(family, result.outcome.term);
  const message = `${fact} ${offer}${removed.length > 0 ? `, but the change removes ${listInWords(removed)}` : ''}.`;
  // A job's model lacks its studies.
  const fix = { kind: 'change-model', label, changes: forFix({ ...changes, studies: undefined }) } as const;
  return { notes: [{ code, message, fix }] };
};
