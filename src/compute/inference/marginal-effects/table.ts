import { groupName, type EffectRow } from '@shared/marginal-effects';
import { digitsFor } from '@shared/numbers';
import { percent } from '@shared/print-estimate';
import type { TableModel } from '@shared/table';
import { figureCell, headerRow, labelledRow, numberCell } from '@shared/table-cells';

/** The contrast is named only where the rows have several. */
export function effectLabel(row: EffectRow, rows: EffectRow[]): string {
  if (rows.every(({ group }) => group === null)) return row.term;
  return rows.every(({ term }) => term === row.term) ? groupName(row) : `${row.term}, ${groupName(row)}`;
}

type Banded = Pick<EffectRow, 'estimate' | 'se' | 'lower' | 'upper' | 'simultaneous'>;

/** The columns of estimates with both of their intervals, or of the estimates alone if none has a standard error. */
export function intervalColumns(rows: Banded[], level: number) {
  const alone = rows.every(({ se }) => se === null) && rows.some(({ estimate }) => estimate !== null);
  const digits = digitsFor(
    rows.map(({ estimate, se }) => (alone ? estimate : se)),
    3,
  );
  if (alone) return { headings: ['Estimate'], cellsOf: (row: Banded) => [figureCell(row.estimate, digits)] };
  const range = ({ lower, upper }: EffectRow['simultaneous']) => ({
    text: lower === null ? '' : `[${numberCell(lower, digits).text}, ${numberCell(upper, digits).text}]`,
  });
  return {
    headings: ['Estimate', 'Std. error', `${percent(level)} pointwise`, 'Simultaneous'],
    cellsOf: (row: Banded) => [
      figureCell(row.estimate, digits),
      numberCell(row.se, digits),
      range(row),
      range(row.simultaneous),
    ],
  };
}

/** The notes give the reason for each estimate that is lacking. */
export function effectsTable(title: string, heading: string, rows: EffectRow[], level: number): TableModel {
  const { headings, cellsOf } = intervalColumns(rows, level);
  const body = rows.map((row) =>
    labelledRow(effectLabel(row, rows), [numberCell(row.n, 0), ...cellsOf(row)]),
  );
  return {
    title,
    header: [headerRow(heading, ['n', ...headings])],
    sections: [body],
    notes: rows.flatMap((row) => (row.reason ? `${effectLabel(row, rows)}: ${row.reason}` : [])),
  };
}
