import { excerpt, unreadable } from '../reader';

/** Rows and columns count from 1, and both ends are included. */
export interface Range {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

/** The column of a reference such as `AB12`. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) column = 26 * column + (reference.charCodeAt(i) & 31);
  return column;
}

const letters = (column: number): string =>
  column > 0 ? letters(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26)) : '';

export const printRange = ({ top, left, bottom, right }: Range): string =>
  `${letters(left)}${top}:${letters(right)}${bottom}`;

/** `B3:H200`; `B3:H` and `B:H` run to the last row. */
export function parseRange(text: string): Range {
  const match = /^([a-z]{1,3})(\d*):([a-z]{1,3})(\d*)$/i.exec(text.replace(/[$\s]/g, ''));
  if (match) {
    const [top, bottom] = [Number(match[2] || 1), Number(match[4] || Infinity)];
    const [left, right] = [columnOf(match[1]), columnOf(match[3])];
    if (top <= bottom && left <= right) return { top, left, bottom, right };
  }
  throw unreadable(
    `${excerpt(text)} is not a range. Give its top left and bottom right cells, as in B3:H200.`,
  );
}
