import { chiSquareP, criticalValue } from '@compute/numerics/distributions';
import { scaleColumns, symmetricEigen } from '@compute/numerics/linalg/eigen';
import {
  dot,
  matrixOf,
  range,
  rowsOf,
  submatrix,
  transpose,
  type Matrix,
} from '@compute/numerics/linalg/matrix';
import { multiplyTransposed } from '@compute/numerics/linalg/products';
import { createRandom } from '@compute/numerics/random';
import type { Band, Estimate } from '@shared/result';
import { correlationsOf } from './joint-test';

export const SUP_DRAWS = { count: 50_000, block: 1000, seed: 1 };

/** Turns each row of `width` independent normals into max |Z_j|, for normal Z with these correlations. */
export function supSampler(correlations: Matrix) {
  // An estimate that is not positive semidefinite, as the leave-out one may be, loses its negative eigenvalues.
  const { values, vectors } = symmetricEigen(correlations);
  const kept = range(0, values.length).filter((j) => values[j] > 1e-12);
  const root = scaleColumns(
    transpose(submatrix(vectors, kept, range(0, values.length))),
    kept.map((j) => Math.sqrt(values[j])),
  );
  const lengths = rowsOf(root).map((row) => Math.sqrt(dot(row, row)));
  function largestOf(normals: Matrix): Float64Array {
    const { data, cols } = multiplyTransposed(root, normals);
    const largest = new Float64Array(cols);
    for (let j = 0; j < root.rows; j++) {
      for (let i = 0; i < cols; i++)
        largest[i] = Math.max(largest[i], Math.abs(data[j * cols + i]) / lengths[j]);
    }
    return largest;
  }
  return { width: kept.length, largestOf };
}

/** The `level` quantile of max |Z_j| for normal Z with these correlations. */
export function supCriticalValue(correlations: Matrix, level: number): number {
  const { count, block, seed } = SUP_DRAWS;
  const { width, largestOf } = supSampler(correlations);
  const random = createRandom(seed);
  const largest = new Float64Array(count);
  for (let start = 0; start < count; start += block)
    largest.set(largestOf(matrixOf(block, width, () => random.normal())), start);
  return largest.sort()[Math.ceil(level * count) - 1];
}

/**
 * A sup-t band over the estimates that have a standard error, never narrower than their own intervals. Each takes
 * the quantile of its own t distribution that matches the normal critical value.
 */
export function simultaneousBand(
  name: string,
  estimates: Estimate[],
  covariance: Matrix,
  level: number,
  criticalOf = supCriticalValue,
): Band {
  const usable = range(0, estimates.length).filter((r) => estimates[r].se !== null);
  const critical =
    usable.length > 0 ? criticalOf(correlationsOf(submatrix(covariance, usable, usable)), level) : null;
  const intervals = estimates.map(({ term, estimate, se, df, scale, lower, upper }) => {
    if (critical === null || estimate === null || se === null || lower === null || upper === null)
      return { term, lower: null, upper: null };
    const margin = (criticalValue(1 - chiSquareP(critical ** 2), df ?? Infinity) * se) / (scale ?? 1);
    return { term, lower: Math.min(lower, estimate - margin), upper: Math.max(upper, estimate + margin) };
  });
  return { name, critical, intervals };
}
