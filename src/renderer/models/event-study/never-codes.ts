import type { ColumnSummary } from '@shared/data';

type Extent = Pick<ColumnSummary, 'min' | 'max'>;

/** The extremes of the first treated period that look like codes: 0 before the data begin, or far beyond them. */
export function likelyNeverCodes(first: Extent | undefined, time: Extent | undefined): number[] {
  const [start, end] = [time?.min, time?.max];
  if (typeof start !== 'number' || typeof end !== 'number') return [];
  const extremes = [...new Set([first?.min, first?.max])].filter((value) => typeof value === 'number');
  return extremes.filter((value) => (value <= 0 && value < start) || value > end + 2 * (end - start + 1));
}

/** Numbers separated by commas or spaces; null if anything else is there. */
export function parseCodes(text: string): number[] | null {
  const codes = text
    .split(/[\s,]+/)
    .filter(Boolean)
    .map(Number);
  return codes.every(Number.isFinite) ? codes : null;
}
