import type { ModelResult } from '@shared/result';
import type { TableCell, TableModel, TableRow, TableSpec } from '@shared/table';
import { labelledRow, namer } from './cells';
import { coefficientRows, collapsedRows, fixedEffectRows, type TableOptions } from './coefficient-rows';
import { marginalEffectRows } from './effects';
import { fitRows } from './fit-rows';
import { combinationRows, hypothesisSentences, testRows } from './hypothesis-rows';
import { internalIvRows } from './internal-iv-rows';
import { methodNote } from './method-note';
import { pooledRows } from './pooled-rows';

/** The outcomes, each spanning the neighbouring models that share it, above the models' names. */
function headerRows(results: ModelResult[], useLabels: boolean): TableRow[] {
  const outcomes = results.map((result) => result.outcome);
  const nameOf = namer(outcomes, useLabels);
  const spanners: TableCell[] = [];
  for (const text of outcomes.map(nameOf)) {
    const last = spanners.at(-1);
    if (last?.text === text) last.span = (last.span ?? 1) + 1;
    else spanners.push({ text });
  }
  const names = results.map((result) => ({ text: result.name }));
  return [labelledRow('', spanners), labelledRow('', names)];
}

/** One column per result, in the order given. */
export function buildRegressionTable(spec: TableSpec, results: ModelResult[]): TableModel {
  const { title, collapsed = [], digits = 3, stars = true, labels = true, notes = '' } = spec;
  const ownNotes = notes.split(/[\r\n]+/).flatMap((line) => line.trim() || []);
  if (results.length === 0) return { title, header: [], sections: [], notes: ownNotes };

  const options: TableOptions = { collapsed, digits, stars, labels };
  const sections = [
    coefficientRows(results, options),
    combinationRows(results, options),
    marginalEffectRows(results, options),
    [...pooledRows(results), ...collapsedRows(results, options), ...fixedEffectRows(results, options)],
    [...testRows(results, options), ...internalIvRows(results, digits)],
    fitRows(results, digits),
  ];
  return {
    title,
    header: headerRows(results, labels),
    sections: sections.filter((rows) => rows.length > 0),
    notes: [[methodNote(results, stars, collapsed), ...hypothesisSentences(results)].join(' '), ...ownNotes],
  };
}
