import { dotAt, type Matrix } from './matrix';

/**
 * Writes the Cholesky factor of I − A, for the leading `size` rows and columns of A, with reciprocals on its diagonal.
 * It neither pivots nor allocates, and gives up with false once the determinant is no more than `floor`.
 */
export function factorIdentityMinus(
  { cols, data }: Matrix,
  size: number,
  lower: Float64Array,
  floor: number,
): boolean {
  let determinant = 1;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      lower[i * size + j] =
        (-data[i * cols + j] - dotAt(lower, i * size, lower, j * size, j)) * lower[j * size + j];
    }
    const left = 1 - data[i * cols + i] - dotAt(lower, i * size, lower, i * size, i);
    if (!((determinant *= left) > floor)) return false;
    lower[i * size + i] = 1 / Math.sqrt(left);
  }
  return true;
}

/** Solves with the factor that `factorIdentityMinus` wrote, in place, for the entries of x from `at`. */
export function solveFactored(lower: Float64Array, size: number, x: Float64Array, at: number): void {
  for (let i = 0; i < size; i++) {
    let value = x[at + i];
    for (let j = 0; j < i; j++) value -= lower[i * size + j] * x[at + j];
    x[at + i] = value * lower[i * size + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    let value = x[at + i];
    for (let j = i + 1; j < size; j++) value -= lower[j * size + i] * x[at + j];
    x[at + i] = value * lower[i * size + i];
  }
}
