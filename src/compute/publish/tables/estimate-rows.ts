import { setLines } from '@compute/methods/framework/publishing/rows';
import type { TableOptions } from '@compute/methods/framework/publishing/table-options';
import { confidenceSetOf } from '@compute/methods/framework/reading';
import { digitsFor } from '@shared/numbers';
import type { Estimate, ModelResult } from '@shared/result';
import type { TableCell, TableRow } from '@shared/table';
import { BLANK, labelledRow, numberCell, pCell } from '@shared/table-cells';
import { rowPower, scaledEstimate, scaledLabel, scaledSet } from './compact/scale';

/** A row with one cell for each model, and what goes beside those cells where statistics are set beside. */
export interface Line extends TableRow {
  aside?: TableCell[];
}

type Find = (result: ModelResult) => Estimate | undefined;

/** The standard error of an exact fit is rounding noise, which must not claim a column of decimals. */
const MAX_DIGITS_BEYOND_ESTIMATE = 6;

const decimalsOf = ({ estimate, se }: Estimate, digits: number): number =>
  Math.min(digitsFor([se ?? estimate], digits), digitsFor([estimate], digits) + MAX_DIGITS_BEYOND_ESTIMATE);

/** Beyond these a ratio is printed with an exponent, as the intercept beside a trend in the year can need. */
const PLAIN_RATIOS = [1e-6, 1e9];

function valueCell(value: number | null, decimals: number, { ratio }: ModelResult): TableCell {
  const isExtreme =
    ratio && value !== null && value > 0 && (value < PLAIN_RATIOS[0] || value >= PLAIN_RATIOS[1]);
  return isExtreme ? { text: value.toExponential(2).replace('+', '') } : numberCell(value, decimals);
}

const enclosed = (cell: TableCell, [open, close]: string): TableCell => ({
  ...cell,
  text: `${open}${cell.text || 'n/a'}${close}`,
});

export const starCount = (p: number | null, levels: number[]): number =>
  levels.filter((level) => p !== null && p < level).length;

function estimateCell(own: Estimate, result: ModelResult, { digits, levels }: TableOptions): TableCell {
  const stars = starCount(own.p, levels);
  return {
    ...valueCell(own.estimate, decimalsOf(own, digits), result),
    ...(stars > 0 && { mark: '*'.repeat(stars) }),
  };
}

function statisticCell(
  own: Estimate,
  result: ModelResult,
  { statistic, digits }: TableOptions,
  power: number,
): TableCell {
  const figure = (value: number | null) => valueCell(value, decimalsOf(own, digits), result);
  const set = confidenceSetOf(own, result);
  if (statistic === 'se') return enclosed(figure(own.se), '()');
  if (statistic === 't') return enclosed(numberCell(set ? null : own.statistic, 2), '()');
  if (statistic === 'p') return enclosed(pCell(own.p), '()');
  if (set) return { text: setLines(scaledSet(set, power), own, digits).join(' ') };
  const ends = [own.lower, own.upper].map((end) => figure(end).text);
  return enclosed({ text: ends.every(Boolean) ? ends.join(', ') : '' }, '[]');
}

/** A standard error belongs under an estimate only if the second fit arrived at that same estimate. */
function secondCell(
  own: Estimate,
  other: Estimate | undefined,
  result: ModelResult,
  digits: number,
): TableCell {
  const gap = Math.abs((other?.estimate ?? NaN) - (own.estimate ?? NaN));
  const agrees = other && gap <= 1e-6 * Math.max(Math.abs(own.estimate ?? 0), other.se ?? 0);
  if (!agrees) return enclosed(BLANK, '[]');
  return enclosed(
    valueCell(other.se, Math.max(decimalsOf(own, digits), decimalsOf(other, digits)), result),
    '[]',
  );
}

/** One estimate for each column, with its statistics. `absent` stands for one that has no figure. */
export function estimateRows(
  label: string,
  results: ModelResult[],
  find: Find,
  options: TableOptions,
  absent: TableCell,
): Line[] {
  // A ratio is read against 1, which a power of ten would hide.
  const power = results.some(({ ratio }) => ratio) ? 0 : rowPower(results.map(find), options);
  const findScaled: Find = (result) => {
    const own = find(result);
    return own && scaledEstimate(own, power);
  };
  const found = results.map(findScaled);
  const cells = (cellOf: (own: Estimate, result: ModelResult) => TableCell, otherwise = BLANK) =>
    found.map((own, column) => {
      if (!own) return BLANK;
      return own.estimate === null ? otherwise : cellOf(own, results[column]);
    });
  const estimates = labelledRow(
    scaledLabel(label, power),
    cells((own, result) => estimateCell(own, result, options), absent),
  );
  const statistics =
    options.statistic === 'none' ? [] : [cells((own, result) => statisticCell(own, result, options, power))];
  if (options.seconds.size > 0) {
    statistics.push(
      cells((own, result) => {
        const second = options.seconds.get(result);
        return secondCell(
          own,
          second && !('error' in second) ? findScaled(second) : undefined,
          result,
          options.digits,
        );
      }),
    );
  }
  const beneath = (row: TableCell[]): Line => ({ ...labelledRow('', row), attached: true });
  if (!options.beside) return [estimates, ...statistics.map(beneath)];
  const [first, ...rest] = statistics;
  return [
    { ...estimates, aside: first },
    ...rest.map((aside) => ({ ...beneath(results.map(() => BLANK)), aside })),
  ];
}
