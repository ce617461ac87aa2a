import type { JointTest } from '@shared/result';
import { formatP } from '@shared/numbers';
import { figure } from '@shared/print-estimate';

/** Such as "F(5, 45) = 1.20, p = 0.325". */
export function testInWords({ statistic, df, p }: JointTest): string {
  if (statistic === null || p === null) return 'Not available: see the warnings';
  const degrees = df.map((each) => figure(each, Number.isInteger(each) ? 0 : 1).replaceAll(',', ''));
  const chance = formatP(p).replace(/^<?\s*/, (sign) => (sign ? '< ' : '= '));
  return `F(${degrees.join(', ')}) = ${figure(statistic, 2)}, p ${chance}`;
}
