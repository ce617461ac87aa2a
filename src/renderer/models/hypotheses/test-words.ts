import type { JointTest } from '@shared/result';
import { formatP } from '@shared/numbers';
import { figure } from '@shared/print-estimate';

/** "p = 0.325" or "p < 0.001", from the printed p. */
export const pInWords = (printed: string): string =>
  `p ${printed.replace(/^<?\s*/, (sign) => (sign ? '< ' : '= '))}`;

/** Such as "F(5, 45) = 1.20, p = 0.325". */
export function testInWords({ statistic, df, p }: JointTest): string {
  if (statistic === null || p === null) return 'Not available: see the warnings';
  const degrees = df.map((each) =>
    each === null ? '∞' : figure(each, Number.isInteger(each) ? 0 : 1).replaceAll(',', ''),
  );
  return `F(${degrees.join(', ')}) = ${figure(statistic, 2)}, ${pInWords(formatP(p))}`;
}
