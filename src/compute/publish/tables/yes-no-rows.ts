import { sentencesByColumn } from '@compute/methods/framework/publishing/columns';
import type { Block, TableOptions } from '@compute/methods/framework/publishing/table-options';
import { ownAbsenceOf, silentControlsOf } from '@compute/methods/framework/reading';
import { expressionOf } from '@compute/model/formula/print';
import { factorsOf } from '@compute/model/formula/spellings';
import { uniqueBy } from '@shared/lists';
import type { Coefficient, ModelResult } from '@shared/result';
import type { TableRow } from '@shared/table';
import { labelledRow, namer, quoted, yesNoCell } from '@shared/table-cells';
import { listInWords } from '@shared/wording';
import { capitalised } from './compact/names';

const OMITTED = { text: 'Omitted' };
const SOME = { text: 'Some' };

/** A lone column goes by its label; a factor's, such as "Region = North", by the part that they share. */
export function collapsedLabel(source: string, columns: Coefficient[]): string {
  if (columns.every(({ term }) => term === source)) return columns[0].label;
  const [stem, ...others] = new Set(columns.map(({ label }) => /^(.+?)\s*=/.exec(label)?.[1]));
  return stem && others.length === 0 && !source.includes(':') ? `${stem} indicators` : source;
}

/** The user's blocks, and each collapsed term that some model has. */
function blocksOf(results: ModelResult[], { blocks, collapsed, labels }: TableOptions): Block[] {
  const estimated = Map.groupBy(
    results.flatMap(({ coefficients }) => coefficients),
    ({ source }) => source,
  );
  const single = [...new Set(collapsed)].flatMap((source) => {
    const columns = estimated.get(source);
    return columns ? { label: labels ? collapsedLabel(source, columns) : source, terms: [source] } : [];
  });
  return [...blocks.filter(({ terms }) => terms.length > 0), ...single];
}

/** What a model has of these formula terms. A column is lost if it is omitted, and not for the fixed effects. */
function shareOf(result: ModelResult, terms: string[]) {
  const wanted = new Set(terms);
  const columns = result.coefficients.filter(({ source }) => wanted.has(source));
  const silent = silentControlsOf(result).filter((source) => wanted.has(source));
  const ownCells = columns.map(({ term }) => ownAbsenceOf(term, result)?.blockCell);
  return {
    ownCell: ownCells.find(Boolean),
    present: new Set([...columns.map(({ source }) => source), ...silent]).size,
    estimated: columns.some(({ omitted }) => !omitted),
    lost: columns.some(({ omitted, absorbed }, at) => omitted && !absorbed && !ownCells[at]),
  };
}

/** How many of the terms a model lacks, but holds within dummies or a polynomial of the same variable. */
function spannedCount(result: ModelResult, terms: string[]): number {
  const sources = new Set([...result.coefficients.map(({ source }) => source), ...silentControlsOf(result)]);
  const alone = [...sources].map(factorsOf).filter(({ length }) => length === 1);
  const variables = new Set(alone.flat().map(expressionOf));
  return terms.filter((term) => !sources.has(term) && variables.has(term)).length;
}

/** Yes only where a model has every term, so that a row never claims a control that is absent. */
function presenceCell(result: ModelResult, { terms, spanned }: Block) {
  const { present: own, estimated, lost, ownCell } = shareOf(result, terms);
  if (ownCell && !estimated) return { text: ownCell };
  if (lost && !estimated) return OMITTED;
  const present = own + (spanned ? spannedCount(result, terms) : 0);
  return present % terms.length > 0 ? SOME : yesNoCell(present > 0);
}

export function yesNoRows(results: ModelResult[], options: TableOptions): TableRow[] {
  return blocksOf(results, options).map((block) =>
    labelledRow(
      block.label,
      results.map((result) => presenceCell(result, block)),
    ),
  );
}

/** A column that is always redundant, as one state's trend beside year effects is, has no warning and no mention. */
function partlyOmitted(result: ModelResult, blocks: Block[]): string {
  if (!result.warnings.some(({ code }) => code === 'omitted')) return '';
  const labels = blocks.flatMap(({ label, terms }) => {
    const { estimated, lost } = shareOf(result, terms);
    return estimated && lost ? quoted(label) : [];
  });
  return labels.length > 0 ? `some terms of ${listInWords(labels)} are omitted as collinear` : '';
}

export function yesNoSentences(panels: ModelResult[][], options: TableOptions): string[] {
  const cells = panels.flatMap((results) => yesNoRows(results, options).flatMap((row) => row.cells));
  const results = panels.flat();
  const blocks = blocksOf(results, options);
  return [
    ...new Set(blocks.flatMap(({ note = [] }) => note)),
    ...(cells.includes(SOME) ? ['“Some” marks a model with only part of the row’s terms.'] : []),
    ...(cells.includes(OMITTED)
      ? ['“Omitted” marks a model in which the row’s terms were all left out as collinear.']
      : []),
    ...sentencesByColumn(results, (result) => partlyOmitted(result, blocks)),
  ];
}

/** The same for `a^b` and `b^a`. A name in backticks may hold the sign. */
const effectKey = (name: string): string =>
  JSON.stringify(name.match(/(?:`(?:\\.|[^`\\])*`|\[[^\]]*\]|[^^])+/g)?.sort());

/** What may get a row: an effect's dummies, or one of its slopes. */
function absorbedParts({ fixedEffects }: ModelResult) {
  return fixedEffects.flatMap(({ name, label, slopes }) => {
    const effect = { term: slopes?.by ?? name, label };
    const parts = [...((slopes?.constant ?? true) ? [undefined] : []), ...(slopes?.terms ?? [])];
    return parts.map((slope) => ({ effect, slope, key: effectKey(effect.term) + (slope?.term ?? '') }));
  });
}

/** The slopes follow all the effects. */
export function fixedEffectRows(results: ModelResult[], options: TableOptions): TableRow[] {
  const each = results.map(absorbedParts);
  const parts = uniqueBy(each.flat(), ({ key }) => key).sort((a, b) => Number(!!a.slope) - Number(!!b.slope));
  const effects = uniqueBy(
    parts.map(({ effect }) => effect),
    ({ term }) => effectKey(term),
  );
  const nameOf = namer(effects, options.labels);
  const slopeName = namer(
    uniqueBy(
      parts.flatMap(({ slope }) => slope ?? []),
      ({ term }) => term,
    ),
    options.labels,
  );
  const cased = options.compact && options.labels ? capitalised : String;
  return parts.map(({ effect, slope, key }) =>
    labelledRow(
      cased(slope ? `${nameOf(effect)} × ${slopeName(slope)} slopes` : `${nameOf(effect)} fixed effects`),
      each.map((own) => yesNoCell(own.some((part) => part.key === key))),
    ),
  );
}
