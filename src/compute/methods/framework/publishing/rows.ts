// Cells and rows that both the methods and the common parts of a table use.
import { printPieces, type ConfidenceSet } from '@shared/confidence-set';
import { digitsFor, formatFixed } from '@shared/numbers';
import type { Estimate, JointTest } from '@shared/result';
import type { TableCell, TableRow } from '@shared/table';
import { BLANK, figureCell, labelledRow, numberCell } from '@shared/table-cells';

/** A cell for each of the method's own columns, and a blank for any other. */
export const ownRow = <Own>(label: string, columns: (Own | undefined)[], cellOf: (own: Own) => TableCell) =>
  labelledRow(
    label,
    columns.map((own) => (own ? cellOf(own) : BLANK)),
  );

export const attachedRow = (label: string, cells: TableCell[]): TableRow => ({
  ...labelledRow(label, cells),
  attached: true,
});

/** The rows under a heading in bold. There must be at least one. */
export const headed = (text: string, rows: TableRow[]): TableRow[] => [
  { cells: [{ text, bold: true }, ...rows[0].cells.slice(1).map(() => BLANK)] },
  ...rows,
];

/** A set with the decimals of its estimate, a piece to a line. */
export function setLines(set: ConfidenceSet, { estimate, se }: Estimate, digits: number): string[] {
  const decimals = digitsFor([se ?? estimate], digits);
  return printPieces(set, (end) => numberCell(end, decimals).text);
}

/** One for each column, if it has the test. */
export type Tests = (JointTest | undefined)[];

export const fRow = (label: string, tests: Tests): TableRow =>
  ownRow(label, tests, ({ statistic }) => figureCell(statistic, 2));

/** Hotelling's degrees of freedom depend on the design, so a reader cannot work them out. */
export function dfRows(tests: Tests): TableRow[] {
  if (!tests.some((test) => test?.method === 'hotelling' && test.statistic !== null)) return [];
  const cells = tests.map((test) => {
    if (!test || test.statistic === null) return BLANK;
    return {
      text: test.df
        .map((df) => (df === null ? '∞' : formatFixed(df, Number.isInteger(df) ? 0 : 1)))
        .join(', '),
    };
  });
  return [attachedRow('Degrees of freedom', cells)];
}
