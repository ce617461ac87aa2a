import betainc from '@stdlib/math-base-special-betainc';
import erfc from '@stdlib/math-base-special-erfc';
import gammainc from '@stdlib/math-base-special-gammainc';
import normalQuantile from '@stdlib/stats-base-dists-normal-quantile';
import tQuantile from '@stdlib/stats-base-dists-t-quantile';

/** A t distribution, to which scale × estimate / se is referred. With infinite `df` it is the normal. */
export interface Reference {
  df: number;
  scale: number;
}

/** P(|T| > |t|), from the incomplete beta function so that small values keep their digits. */
export function twoSidedP(t: number, df: number): number {
  const square = t * t;
  if (df === Infinity) return chiSquareP(square);
  return square > df
    ? betainc(df / (df + square), df / 2, 0.5, true, false)
    : betainc(square / (df + square), 0.5, df / 2, true, true);
}

/** P(F > f) on (q, df) degrees of freedom. */
export const upperTailF = (f: number, q: number, df: number): number =>
  df === Infinity ? upperTailChiSquare(q * f, q) : betainc(df / (df + q * f), df / 2, q / 2, true, false);

/** The c with P(|T| ≤ c) = level. */
export const criticalValue = (level: number, df: number): number =>
  df === Infinity ? normalQuantile((1 + level) / 2, 0, 1) : tQuantile((1 + level) / 2, df);

/** The c with P(F ≤ c) = level, by bisection on c / (1 + c). */
export function criticalF(level: number, q: number, df: number): number {
  let [low, high] = [0, 1];
  for (let step = 0; step < 60; step++) {
    const middle = (low + high) / 2;
    if (upperTailF(middle / (1 - middle), q, df) > 1 - level) low = middle;
    else high = middle;
  }
  return low / (1 - low);
}

/** P(χ²₁ > statistic) */
export const chiSquareP = (statistic: number): number => erfc(Math.sqrt(statistic / 2));

/** P(χ² > statistic) on `df` degrees of freedom. */
export const upperTailChiSquare = (statistic: number, df: number): number =>
  gammainc(statistic / 2, df / 2, true, true);

/** The c with P(χ²₁ ≤ c) = level. */
export const chiSquareCritical = (level: number): number => normalQuantile((1 + level) / 2, 0, 1) ** 2;
