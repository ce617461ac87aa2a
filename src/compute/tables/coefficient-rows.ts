import { digitsFor } from '@shared/numbers';
import type { Coefficient, Estimate, ModelResult } from '@shared/result';
import type { TableCell, TableRow, TableSpec } from '@shared/table';
import { bootstrapRows } from './bootstrap-rows';
import { BLANK, firstOfEach, labelledRow, namer, numberCell, yesNoCell } from './cells';
import { controlsOf } from './internal-iv-rows';
import { summarisedTerms } from './pooled-rows';

export type TableOptions = Required<Pick<TableSpec, 'collapsed' | 'digits' | 'stars' | 'labels'>>;

/** A coefficient gets one star for each level that its unrounded p-value is below. */
export const STAR_LEVELS = [0.1, 0.05, 0.01];

const INTERCEPT = '(Intercept)';

/** The standard error of an exact fit is rounding noise, which must not claim a column of decimals. */
const MOST_DIGITS_BEYOND_ESTIMATE = 6;

function estimateCells(
  coefficient: Estimate | undefined,
  options: TableOptions,
  absent: TableCell,
): [TableCell, TableCell] {
  if (!coefficient) return [BLANK, BLANK];
  const { estimate, se, p } = coefficient;
  if (estimate === null) return [absent, BLANK];
  const digits = Math.min(
    digitsFor([se ?? estimate], options.digits),
    digitsFor([estimate], options.digits) + MOST_DIGITS_BEYOND_ESTIMATE,
  );
  const stars = options.stars && p !== null ? STAR_LEVELS.filter((level) => p < level).length : 0;
  const error = numberCell(se, digits);
  return [
    { ...numberCell(estimate, digits), ...(stars > 0 && { mark: '*'.repeat(stars) }) },
    { ...error, text: `(${error.text || 'n/a'})` },
  ];
}

/** One estimate for each column, over its standard error. `absent` stands for one that has no figure. */
export function estimateRows(
  label: string,
  row: (Estimate | undefined)[],
  options: TableOptions,
  absent: TableCell,
): TableRow[] {
  const pairs = row.map((each) => estimateCells(each, options, absent));
  const [estimates, errors] = [0, 1].map((line) => pairs.map((pair) => pair[line]));
  return [labelledRow(label, estimates), { ...labelledRow('', errors), attached: true }];
}

/** In order of first appearance, with the columns of one formula term together and the intercept last. */
function shownTerms(results: ModelResult[], collapsed: string[]): Coefficient[] {
  const all = results.flatMap((result) => result.coefficients);
  const summarised = summarisedTerms(results);
  const shown = firstOfEach(
    all.filter(({ term, source }) => !collapsed.includes(source) && !summarised.has(term)),
    ({ term }) => term,
  );
  return [...Map.groupBy(shown, ({ source }) => source).values()]
    .flat()
    .sort((a, b) => Number(a.term === INTERCEPT) - Number(b.term === INTERCEPT));
}

export function coefficientRows(results: ModelResult[], options: TableOptions): TableRow[] {
  const terms = shownTerms(results, options.collapsed);
  const nameOf = namer(terms, options.labels);
  const byTerm = results.map((result) => new Map(result.coefficients.map((each) => [each.term, each])));
  const controls = results.map(controlsOf);
  return terms.flatMap((shown) => {
    const row = byTerm.map((coefficients) => coefficients.get(shown.term));
    const label = options.labels && shown.term === INTERCEPT ? 'Intercept' : nameOf(shown);
    const [estimates, errors] = estimateRows(label, row, options, { text: 'omitted' });
    results.forEach(({ internalIv, selection }, column) => {
      if (controls[column].includes(shown.source)) estimates.cells[column + 1] = yesNoCell(true);
      else if (selection?.dropped.includes(shown.term))
        estimates.cells[column + 1] = { text: 'not selected' };
      else if (internalIv && row[column]?.estimate === null) estimates.cells[column + 1] = { text: 'n/a' };
    });
    return [estimates, errors, ...bootstrapRows(results, shown.term)];
  });
}

/** A lone column goes by its label; a factor's, such as "Region = North", by the part that they share. */
function collapsedLabel(source: string, columns: Coefficient[]): string {
  if (columns.every(({ term }) => term === source)) return columns[0].label;
  const [stem, ...others] = new Set(columns.map(({ label }) => /^(.+?)\s*=/.exec(label)?.[1]));
  return stem && others.length === 0 && !source.includes(':') ? `${stem} indicators` : source;
}

/** A Yes/No row for each collapsed term that some model has, and for each control that has no other row. */
export function collapsedRows(results: ModelResult[], options: TableOptions): TableRow[] {
  const controls = results.map(controlsOf);
  const estimated = new Set(results.flatMap(({ coefficients }) => coefficients.map(({ source }) => source)));
  const unlisted = controls.flat().filter((source) => !estimated.has(source));
  return [...new Set([...options.collapsed, ...unlisted])].flatMap((source) => {
    const columns = results.map((result) => result.coefficients.filter((each) => each.source === source));
    if (!estimated.has(source) && !unlisted.includes(source)) return [];
    const label = options.labels && estimated.has(source) ? collapsedLabel(source, columns.flat()) : source;
    return labelledRow(
      label,
      columns.map((own, column) => yesNoCell(own.length > 0 || controls[column].includes(source))),
    );
  });
}

export function fixedEffectRows(results: ModelResult[], options: TableOptions): TableRow[] {
  const effects = firstOfEach(
    results.flatMap((result) => result.fixedEffects.map(({ name, label }) => ({ term: name, label }))),
    ({ term }) => term,
  );
  const nameOf = namer(effects, options.labels);
  return effects.map((effect) =>
    labelledRow(
      `${nameOf(effect)} fixed effects`,
      results.map((result) => yesNoCell(result.fixedEffects.some(({ name }) => name === effect.term))),
    ),
  );
}
