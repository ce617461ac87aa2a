// The terms that all models share are the leading columns U_F of the search's basis. They are partialled out of each
// cluster's refit once, which leaves a model a system no larger than what it adds, or than the cluster's rows.
import { factorIdentityMinus, solveFactored } from '@compute/numerics/linalg/cholesky';
import {
  addTo,
  columnRange,
  dot,
  dotAt,
  entry,
  identityMinus,
  matrixOf,
  range,
  rowOf,
  rowsOf,
  submatrix,
  sum,
  zeros,
  type Matrix,
} from '@compute/numerics/linalg/matrix';
import { gram, multiplyTransposed } from '@compute/numerics/linalg/products';
import { factorise, isSingular, solveLower } from '@compute/numerics/linalg/semidefinite';

/** A squared distance between unit vectors that is only rounding. */
const ROUNDING = 1e-20;
/** Below these bounds a refit may leave a coefficient unidentified, and the general refit takes over. */
const [SAFE_PIVOT, SAFE_DETERMINANT] = [1e-3, 1e-4];

/** How many leading columns of the basis lie in the model with this frame. */
export function leadingColumns(frame: Matrix): number {
  const inside = (j: number) => sum(range(0, frame.rows - 1).map((i) => entry(frame, i, j) ** 2));
  let count = 0;
  while (inside(count) > 1 - 1e-12) count++;
  return count;
}

/**
 * An orthonormal basis of what a model adds to the `fixed` leading columns, and then its residuals, each a row of
 * coordinates in the other columns. Null if the model does not span the fixed ones.
 */
export function partialFrame(frame: Matrix, fixed: number): Matrix | null {
  const [rows, cols] = [frame.rows - fixed, frame.cols - fixed];
  if (rows < 1) return null;
  // It has memory of its own, because it is kept, and copied to other threads.
  const partial = { rows, cols, data: new Float64Array(rows * cols) };
  const left = rowsOf(columnRange(frame, fixed, frame.cols));
  partial.data.set(left.splice(-1)[0], (rows - 1) * cols);
  for (let i = 0; i < rows - 1; i++) {
    const squares = left.map((row) => dot(row, row));
    const longest = Math.max(...squares);
    const unit = rowOf(partial, i);
    addTo(unit, left[squares.indexOf(longest)], 1 / Math.sqrt(longest));
    for (const row of left) addTo(row, unit, -dot(row, unit));
  }
  return left.every((row) => dot(row, row) < ROUNDING) ? partial : null;
}

/** Rows with these cross-products, as few as their rank. Rounding is judged against each column's whole sum of squares. */
export function asRows(products: Matrix, scales: number[]): Matrix {
  const { pivots, lower } = factorise(products, { scales, tolerance: 1e-15 });
  return matrixOf(pivots.length, scales.length, (i, j) => entry(lower, j, i));
}

/** A cluster's refit in the columns C that follow the fixed ones. */
export interface PartialCluster {
  /** B with B'B = P_CC + P_CF J⁻¹ P_FC, where P holds the cluster's products and J = I − P_FF. */
  rows: Matrix;
  /** R_C + R_F J⁻¹ P_FC, which takes what a refit misses in C to its errors. */
  root: Matrix;
}

/** `scales` has the sum of squares of each column of C. Null if the fixed terms are not safely identified. */
export function partialCluster(products: Matrix, root: Matrix, scales: number[]): PartialCluster | null {
  const fixed = products.rows - scales.length;
  const factor = factorise(identityMinus(products, fixed), { tolerance: SAFE_PIVOT });
  if (isSingular(factor)) return null;
  const others = range(fixed, products.rows);
  const whitened = solveLower(factor, submatrix(products, others, range(0, fixed)));
  const left = submatrix(products, others, others);
  addTo(left.data, gram(whitened).data);
  const partialRoot = columnRange(root, fixed, root.cols);
  addTo(partialRoot.data, multiplyTransposed(solveLower(factor, root), whitened).data);
  return { rows: asRows(left, scales), root: partialRoot };
}

/** Refits one model after another without a cluster. It reuses its buffers, since there may be millions of refits. */
export class PartialRefit {
  /** The cluster's rows B in the model's own basis: A, or its transpose if that has fewer rows. */
  private readonly short: Float64Array;
  private readonly residuals: Float64Array;
  private readonly system: Matrix;
  private readonly lower: Float64Array;
  private readonly solved: Float64Array;
  private readonly miss: Float64Array;

  constructor(width: number) {
    [this.short, this.lower] = [new Float64Array(width * width), new Float64Array(width * width)];
    [this.residuals, this.solved, this.miss] = range(0, 3).map(() => new Float64Array(width));
    this.system = zeros(width, width);
  }

  /** Writes the errors in predicting the cluster to `out`, from `at`. Returns false if it cannot. */
  writeErrors({ rows, root }: PartialCluster, frame: Matrix, out: Float64Array, at: number): boolean {
    const { short, residuals, solved, miss } = this;
    const { cols: width, data } = frame;
    const [added, count] = [frame.rows - 1, rows.rows];
    const byRows = count < added;
    for (let i = 0; i < count; i++) {
      residuals[i] = dotAt(rows.data, i * width, data, added * width, width);
      for (let j = 0; j < added; j++)
        short[byRows ? i * added + j : j * count + i] = dotAt(rows.data, i * width, data, j * width, width);
    }
    // The coefficients fall by (I − A'A)⁻¹A'e, which equals A'(I − AA')⁻¹e.
    if (byRows) for (let i = 0; i < count; i++) solved[i] = residuals[i];
    else for (let j = 0; j < added; j++) solved[j] = dotAt(short, j * count, residuals, 0, count);
    if (!this.solve(Math.min(count, added), Math.max(count, added))) return false;
    for (let c = 0; c < width; c++) miss[c] = data[added * width + c];
    for (let j = 0; j < added; j++) {
      let fall = byRows ? 0 : solved[j];
      if (byRows) for (let i = 0; i < count; i++) fall += short[i * added + j] * solved[i];
      for (let c = 0; c < width; c++) miss[c] += fall * data[j * width + c];
    }
    for (let i = 0; i < root.rows; i++) out[at + i] = dotAt(root.data, i * width, miss, 0, width);
    return true;
  }

  /** Applies (I − SS')⁻¹ to `solved`, where S is `short`, with `size` rows of `length`. */
  private solve(size: number, length: number): boolean {
    const { short, system, lower, solved } = this;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++)
        system.data[i * system.cols + j] = dotAt(short, i * length, short, j * length, length);
    }
    if (!factorIdentityMinus(system, size, lower, SAFE_DETERMINANT)) return false;
    solveFactored(lower, size, solved, 0);
    return true;
  }
}
