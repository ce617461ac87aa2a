import type { TableOptions } from '@compute/methods/framework/publishing/table-options';
import type { EffectRow } from '@shared/marginal-effects';
import type { ModelResult } from '@shared/result';
import { NOT_AVAILABLE } from '@shared/table-cells';
import { listInWords } from '@shared/wording';
import { estimateRows, type Line } from './estimate-rows';

export function effectsByName({ marginalEffects = [] }: ModelResult): Map<string, EffectRow> {
  return new Map(
    marginalEffects.flatMap(({ by, rows }) =>
      rows.map(
        (row) =>
          [
            `Marginal effect of ${row.term}${row.group === null ? '' : `, ${by} = ${row.group}`}`,
            row,
          ] as const,
      ),
    ),
  );
}

/** For a regression table: effects of one name share a row. */
export function marginalEffectRows(results: ModelResult[], options: TableOptions): Line[] {
  return [...new Set(results.flatMap((result) => [...effectsByName(result).keys()]))].flatMap((name) =>
    estimateRows(name, results, (result) => effectsByName(result).get(name), options, NOT_AVAILABLE),
  );
}

/** One note, which names the columns wherever its sentences do not hold for all that have marginal effects. */
export function marginalEffectNotes(results: ModelResult[]): string[] {
  const notesOf = ({ marginalEffects = [] }: ModelResult) =>
    marginalEffects.flatMap(({ notes = [] }) => notes);
  const shown = results.filter(({ marginalEffects }) => marginalEffects?.length);
  const columnsWith = (note: string): string => {
    const names = shown.filter((result) => notesOf(result).includes(note)).map(({ name }) => name);
    return names.length === shown.length ? '' : listInWords(names);
  };
  const parts = [...Map.groupBy(new Set(shown.flatMap(notesOf)), columnsWith)]
    .sort(([a], [b]) => Number(a !== '') - Number(b !== ''))
    .map(([columns, notes]) => {
      const text = notes.join(' ');
      return columns ? `In ${columns}, ${text[0].toLowerCase()}${text.slice(1)}` : text;
    });
  return parts.length > 0 ? [parts.join(' ')] : [];
}
