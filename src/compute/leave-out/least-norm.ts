// The rule for a refit that does not identify every coefficient: the solution of least Euclidean norm in the
// regressors' own units.
import { addTo, asRow, copy, dotAt, range, type Matrix } from '../linalg/matrix';
import { applyTo, multiply, multiplyTransposed } from '../linalg/products';
import { orthonormalRows } from '../linalg/semidefinite';

export interface Unidentified {
  /** The coefficients that the refit cannot pin down. */
  terms: number[];
  /** An orthonormal basis of the null space in the regressors' units, as rows. */
  directions: Matrix;
  /** The same directions in the fit's orthonormal coordinates. */
  coordinates: Matrix;
}

/** `nullSpace` holds orthonormal rows in the fit's coordinates, and β = Tγ. */
export function unidentifiedBy(nullSpace: Matrix, toCoefficients: Matrix): Unidentified {
  const raw = multiplyTransposed(nullSpace, toCoefficients);
  const { rows, cols, data } = raw;
  // Rounding leaves traces in the identified terms. They are tiny beside the term's own standard error, but
  // not in the units of a badly scaled term, so they are cleared before the norm is taken.
  for (let term = 0; term < cols; term++) {
    const noise =
      1e-7 * Math.sqrt(dotAt(toCoefficients.data, term * cols, toCoefficients.data, term * cols, cols));
    for (let i = 0; i < rows; i++) if (Math.abs(data[i * cols + term]) < noise) data[i * cols + term] = 0;
  }
  const terms = range(0, cols).filter((term) => range(0, rows).some((i) => data[i * cols + term] !== 0));
  const directions = orthonormalRows(raw);
  return { terms, directions, coordinates: toCoordinates(directions, toCoefficients) };
}

/** T⁻¹β for each row β. T is upper triangular. */
export function toCoordinates(coefficients: Matrix, { cols, data: t }: Matrix): Matrix {
  const result = copy(coefficients);
  const { data } = result;
  for (let at = 0; at < data.length; at += cols) {
    for (let j = cols - 1; j >= 0; j--) {
      data[at + j] =
        (data[at + j] - dotAt(t, j * cols + j + 1, data, at + j + 1, cols - j - 1)) / t[j * cols + j];
    }
  }
  return result;
}

/** For each row β, its part along the unidentified directions, in the fit's coordinates. */
export function unidentifiedPart({ directions, coordinates }: Unidentified, coefficients: Matrix): Matrix {
  return multiply(multiplyTransposed(coefficients, directions), coordinates);
}

/** Moves δ, which solves a refit's normal equations, to the solution whose β̂ + Tδ has the least norm. */
export function toLeastNorm(
  shift: Float64Array,
  free: Unidentified,
  { toCoefficients, coefficients }: { toCoefficients: Matrix; coefficients: Float64Array },
): void {
  const refit = applyTo(toCoefficients, shift);
  addTo(refit, coefficients);
  addTo(shift, unidentifiedPart(free, asRow(refit)).data, -1);
}
