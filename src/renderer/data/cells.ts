import type { Cell } from '@shared/data';
import { digitsFor, formatFixed, trueMinus } from '@shared/numbers';

const MOST_DECIMALS = 4;
/** Stata's floats hold about seven digits; what follows is noise. */
const SIGNIFICANT = 7;

/** The fewest decimals that show these cells in full, up to what can be read at a glance. */
export function decimalsFor(cells: readonly (Cell | undefined)[]): number {
  const numbers = cells.filter((cell) => typeof cell === 'number');
  const most = digitsFor(numbers, MOST_DECIMALS);
  let decimals = 0;
  for (const value of numbers) {
    const rounded = Number(value.toPrecision(SIGNIFICANT));
    while (decimals < most && Number(rounded.toFixed(decimals)) !== rounded) decimals++;
  }
  return decimals;
}

export function formatCell(cell: Cell | undefined, decimals = decimalsFor([cell])): string {
  if (typeof cell !== 'number') return cell ?? '';
  return trueMinus(formatFixed(cell, decimals));
}
