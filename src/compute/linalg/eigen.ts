import { EigenvalueDecomposition } from 'ml-matrix';
import { entry, matrixOf, range, zeros, type Matrix } from './matrix';

/** The eigenvalues of a symmetric matrix, with its eigenvectors as rows. */
export function symmetricEigen(a: Matrix): { values: number[]; vectors: Matrix } {
  if (a.rows === 0) return { values: [], vectors: zeros(0, 0) };
  const all = range(0, a.rows);
  const symmetric = all.map((i) => all.map((j) => (entry(a, i, j) + entry(a, j, i)) / 2));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(symmetric, {
    assumeSymmetric: true,
  });
  return {
    values: realEigenvalues,
    vectors: matrixOf(a.rows, a.rows, (i, j) => eigenvectorMatrix.get(j, i)),
  };
}

/** Multiplies each column by its factor. */
export const scaleColumns = (a: Matrix, factors: ArrayLike<number>): Matrix =>
  matrixOf(a.rows, a.cols, (i, j) => entry(a, i, j) * factors[j]);
