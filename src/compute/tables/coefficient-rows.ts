import { uniqueBy } from '@shared/lists';
import { INTERCEPT, type Coefficient, type ModelResult } from '@shared/result';
import type { TableRow } from '@shared/table';
import { bootstrapRows } from './bootstrap-rows';
import { labelledRow, namer, NOT_AVAILABLE, yesNoCell } from './cells';
import { estimateRows, type Line } from './estimate-rows';
import { controlsOf } from './internal-iv-rows';
import { hasRow, isCollapsed, isHidden, type TableOptions } from './options';
import { summarisedTerms } from './pooled-rows';

/**
 * The terms that could have a row: those of `order`, then the others as they first appear, with the columns
 * of one formula term together and the intercept last.
 */
export function orderedTerms(results: ModelResult[], order: string[]): Coefficient[] {
  const summarised = summarisedTerms(results);
  const all = uniqueBy(
    results.flatMap((result) => result.coefficients).filter(({ term }) => !summarised.has(term)),
    ({ term }) => term,
  );
  const place = ({ term, source }: Coefficient) =>
    [order.indexOf(term), order.indexOf(source)].find((at) => at >= 0) ??
    order.length + Number(term === INTERCEPT);
  return [...Map.groupBy(all, ({ source }) => source).values()].flat().sort((a, b) => place(a) - place(b));
}

/** Names rows as they read until the user relabels them. */
export function termNamer(terms: Coefficient[], useLabels: boolean) {
  const nameOf = namer(terms, useLabels);
  return (each: Coefficient): string => (useLabels && each.term === INTERCEPT ? 'Intercept' : nameOf(each));
}

export function coefficientRows(results: ModelResult[], options: TableOptions): Line[] {
  const terms = orderedTerms(results, options.order).filter((term) => hasRow(term, options));
  const nameOf = termNamer(terms, options.labels);
  const controls = results.map(controlsOf);
  return terms.flatMap((shown) => {
    const find = ({ coefficients }: ModelResult) => coefficients.find(({ term }) => term === shown.term);
    const label = options.rowLabels.get(shown.term) ?? nameOf(shown);
    const rows = estimateRows(label, results, find, options, { text: 'omitted' });
    const [{ cells }] = rows;
    results.forEach((result, column) => {
      if (controls[column].includes(shown.source)) cells[column + 1] = yesNoCell(true);
      else if (result.selection?.dropped.includes(shown.term)) cells[column + 1] = { text: 'not selected' };
      else if (result.internalIv && find(result)?.estimate === null) cells[column + 1] = NOT_AVAILABLE;
    });
    return [...rows, ...bootstrapRows(results, shown.term, options)];
  });
}

/** The formula terms that have a coefficient which the table neither shows nor accounts for in a Yes/No row. */
export function hiddenSources(results: ModelResult[], options: TableOptions): string[] {
  const terms = orderedTerms(results, []).filter((term) => !isCollapsed(term, options));
  return [...Map.groupBy(terms, ({ source }) => source)].flatMap(([source, columns]) => {
    const hidden = columns.filter((term) => isHidden(term, options));
    if (hidden.length === 0 || source === INTERCEPT) return [];
    const name = options.labels ? collapsedLabel(source, columns) : source;
    return hidden.length < columns.length ? `part of ${name}` : name;
  });
}

const sourcesOf = (result: ModelResult) =>
  new Set([...result.coefficients.map(({ source }) => source), ...controlsOf(result)]);

/** Yes only where a model has every term of the block, so that the row never claims a control that is absent. */
export function blockRows(results: ModelResult[], { blocks }: TableOptions): TableRow[] {
  const sources = results.map(sourcesOf);
  return blocks.flatMap(({ label, terms }) => {
    if (terms.length === 0) return [];
    const counts = sources.map((own) => terms.filter((term) => own.has(term)).length);
    return labelledRow(
      label,
      counts.map((count) => (count % terms.length > 0 ? { text: 'Some' } : yesNoCell(count > 0))),
    );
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
  const inBlocks = new Set(options.blocks.flatMap(({ terms }) => terms));
  const unlisted = controls.flat().filter((source) => !estimated.has(source) && !inBlocks.has(source));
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
  const effects = uniqueBy(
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
