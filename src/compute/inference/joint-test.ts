import { upperTailF, type Reference } from '@compute/numerics/distributions';
import { asRow, dot, entry, matrixOf, range, type Matrix } from '@compute/numerics/linalg/matrix';
import { factorise, isSingular, solveLower } from '@compute/numerics/linalg/semidefinite';
import type { Estimate, JointTest } from '@shared/result';

/** A test's figures, before it has a name. */
export type TestFigures = Omit<JointTest, 'name'>;

/** `factor` × Wald has the F distribution on `df`. */
export interface Law extends Pick<JointTest, 'method'> {
  df: [number, number];
  factor: number;
}

export const waldLaw = (q: number, df: number): Law => ({ method: 'wald', df: [q, df], factor: 1 / q });

/**
 * F = a² · Wald · (η − q + 1)/(ηq), for q restrictions with degrees of freedom η and scale a. At q = 1 this is the
 * adjusted t test.
 */
export function hotellingLaw(q: number, { df: eta, scale }: Reference): Law {
  const df = Math.max(0, eta - q + 1);
  return { method: 'hotelling', df: [q, df], factor: (scale ** 2 * df) / (eta * q) };
}

/** Whether the denominator's degrees of freedom, η − q + 1, are zero or less, allowing for rounding. */
export const lacksClusters = ({ df }: Pick<JointTest, 'df'>): boolean => df[1] !== null && !(df[1] > 1e-8);

/** The correlation matrix of a covariance matrix, whose diagonal must be positive. */
export function correlationsOf(covariance: Matrix): Matrix {
  const sd = (i: number): number => Math.sqrt(entry(covariance, i, i));
  return matrixOf(covariance.rows, covariance.rows, (i, j) => entry(covariance, i, j) / (sd(i) * sd(j)));
}

/** Null unless the covariance is positive definite, with variances above `floor`. */
export function waldStatistic(estimates: Float64Array, covariance: Matrix, floor = 0): number | null {
  const variances = range(0, estimates.length).map((i) => entry(covariance, i, i));
  if (variances.length === 0 || !variances.every((variance) => variance > floor)) return null;
  const factor = factorise(correlationsOf(covariance));
  if (isSingular(factor)) return null;
  const whitened = solveLower(
    factor,
    asRow(estimates.map((value, i) => value / Math.sqrt(variances[i]))),
  ).data;
  return dot(whitened, whitened);
}

export function testFigures(wald: number | null, law: Law): TestFigures {
  const { method, factor } = law;
  const df: JointTest['df'] = [law.df[0], law.df[1] === Infinity ? null : law.df[1]];
  if (wald === null || lacksClusters(law)) return { method, statistic: null, df, p: null };
  return { method, statistic: factor * wald, df, p: upperTailF(factor * wald, ...law.df) };
}

/** Tests that all q estimates are zero, by F = Wald / q. */
export function plainTest(estimates: Estimate[], covariance: Matrix, df: number): TestFigures {
  const values = Float64Array.from(estimates, ({ estimate }) => estimate ?? NaN);
  return testFigures(waldStatistic(values, covariance), waldLaw(estimates.length, df));
}
