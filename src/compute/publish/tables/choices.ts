// The choices that move an estimate, each as a clause for a table's note and for a report's methods.
import type { Describe, SpecifiedResult } from '@compute/methods/framework/publishing/columns';
import type { Choices } from '@compute/methods/framework/publishing/hooks';
import { hasRow, type TableOptions } from '@compute/methods/framework/publishing/table-options';
import { factorsOf } from '@compute/model/formula/spellings';
import { trueMinus } from '@shared/numbers';
import { INTERCEPT, type ModelResult } from '@shared/result';
import { listInWords } from '@shared/wording';
import { byMethod, partsOf, publishingOf } from './method-parts';

/** A clause for each method that states its assumptions, which covers all of its models. */
export const assumptionsOf = (results: SpecifiedResult[]): string[] =>
  byMethod(results).flatMap(([publishing, own]) => publishing.assumptions?.(own) || []);

const methodChoice =
  (topic: keyof Choices): Describe =>
  (result) =>
    partsOf(result)
      .flatMap(({ choices }) => choices?.[topic]?.(result) || [])
      .join('; ');

const sample: Describe = ({ spec }) =>
  spec?.sample?.trim() ? `the sample is restricted to ${spec.sample.trim()}` : '';

const noIntercept: Describe = (result) => {
  const { spec, fixedEffects, coefficients } = result;
  const hasOne =
    fixedEffects.some(({ slopes }) => slopes?.constant ?? true) ||
    coefficients.some(({ term }) => term === INTERCEPT);
  return spec && publishingOf(result).listsIntercept && !hasOne ? 'there is no intercept' : '';
};

/** The reference levels that the formula sets, for the factors whose coefficients have rows. */
export function referenceLevels(result: ModelResult, options: TableOptions): string {
  const explained = new Set(partsOf(result).flatMap((part) => part.explainedTerms?.(result) ?? []));
  const shown = result.coefficients.filter((each) => hasRow(each, options) && !explained.has(each.term));
  const levels = [...new Set(shown.map(({ source }) => source))]
    .flatMap(factorsOf)
    .flatMap((factor) =>
      factor.kind === 'categorical' && factor.ref !== undefined
        ? `${factor.expression} = ${trueMinus(String(factor.ref))}`
        : [],
    );
  const distinct = [...new Set(levels)];
  if (distinct.length === 0) return '';
  return `the reference ${distinct.length > 1 ? 'levels are' : 'level is'} ${listInWords(distinct)}`;
}

/** Each says one thing of a model, or nothing. */
export const CHOICES: Describe[] = [
  methodChoice('identification'),
  methodChoice('terms'),
  methodChoice('timing'),
  noIntercept,
  sample,
  methodChoice('dropped'),
];
