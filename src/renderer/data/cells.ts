import type { Cell } from '@shared/data';
import { digitsFor, formatFixed, trueMinus } from '@shared/numbers';

const MAX_DECIMALS = 4;

/** Stata stores 1.1 as the float 1.10000002…, which one decimal shows in full. */
function showsInFull(value: number, decimals: number): boolean {
  const shown = Number(value.toFixed(decimals));
  return shown === value || Math.fround(shown) === value;
}

/** The fewest decimals that show these cells in full, up to what can be read at a glance. */
export function decimalsFor(cells: readonly (Cell | undefined)[]): number {
  const numbers = cells.filter((cell) => typeof cell === 'number');
  const most = digitsFor(numbers, MAX_DECIMALS);
  let decimals = 0;
  for (const value of numbers) {
    while (decimals < most && !showsInFull(value, decimals)) decimals++;
  }
  return decimals;
}

export function formatCell(cell: Cell | undefined, decimals = decimalsFor([cell])): string {
  if (typeof cell !== 'number') return cell ?? '';
  return trueMinus(formatFixed(cell, decimals));
}
