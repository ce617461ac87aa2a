import type { VariableInfo } from '@shared/data';
import { formatCell } from '../cells';

export const ROW_HEIGHT = 26;
export const HEADER_HEIGHT = 32;
const CHARACTER = 7.6;

export const gutterWidth = (rows: number): number =>
  Math.max(48, Math.ceil(24 + CHARACTER * rows.toLocaleString('en-US').length));

/** Wide enough for the name and for the longest value that the summary tells of. */
export function columnWidth({ name, type, head, min, max, valueLabels = {} }: VariableInfo): number {
  const lengths = [...head, min, max].map((cell) => formatCell(cell).length);
  const labels = Object.values(valueLabels)
    .slice(0, 100)
    .map((label) => label.length);
  const fractional = head.some((cell) => typeof cell === 'number' && !Number.isInteger(cell));
  const longest = Math.max(
    name.length + 2,
    ...lengths.map((length) => length + (type === 'text' || fractional ? 2 : 0)),
    ...labels,
  );
  return Math.ceil(Math.min(240, Math.max(92, 24 + CHARACTER * longest)));
}

export interface Position {
  row: number;
  column: number;
}

/** Where a key takes the cursor, as in a spreadsheet. The caller keeps it within the grid. */
export function moveFor(
  event: KeyboardEvent,
  { row, column }: Position,
  pageRows: number,
): Partial<Position> | undefined {
  const far = event.ctrlKey || event.metaKey;
  const step = far ? Infinity : 1;
  const moves: Record<string, Partial<Position>> = {
    ArrowUp: { row: row - step },
    ArrowDown: { row: row + step },
    ArrowLeft: { column: column - step },
    ArrowRight: { column: column + step },
    PageUp: { row: row - pageRows },
    PageDown: { row: row + pageRows },
    Home: far ? { row: 0, column: 0 } : { column: 0 },
    End: far ? { row: Infinity, column: Infinity } : { column: Infinity },
  };
  return moves[event.key];
}
