// The refit without one unit that has slopes of its own (see fixed-effects/unit-block.ts), in the terms of
// cluster-system.ts and cluster-weights.ts. It allocates nothing, and leaves any doubtful cluster to those.
import { SMALL, smallMatrix, STRIDE } from '@compute/numerics/kernels/small';
import { addTo, matrixOf, rowsOf, zeros, type Matrix } from '@compute/numerics/linalg/matrix';
import { sandwich } from '@compute/numerics/linalg/products';
import type { ClusterInverse } from '../fixed-effects/cluster-inverse';
import type { EffectProjection } from '../fixed-effects/projection';
import { BLOCK, FIRST_FREE, ROOTS, UnitBlock } from '../fixed-effects/unit-block';
import { isSummable, TraceAccumulator, type TraceSums } from './traces';

/** A smaller pivot needs the factorisation that judges rank. */
const LEAST_PIVOT = 0.05;

// Places in the small memory. Z holds the unit's rows of U and of the residuals, and V = (M^D_gg)⁻¹Z. The last four
// have a column for each contrast and then one for the refit: (ρ, 0) and (0, −1); p − ρ and δ; the sums of those two;
// and V times the sums, which are Vp and the prediction errors.
const [V, J, GIVEN, SOLVED, SUMS, COMBINED] = [0, 1, 2, 3, 4, 5].map((at) => smallMatrix(FIRST_FREE + at));

export class UnitRefit {
  readonly shift: Float64Array;
  loss = 0;
  private readonly size: number;
  private factored = false;
  /** For each contrast its a, but with sums by period in place of coordinates in their orthonormal basis. */
  private readonly a: Matrix;
  private readonly diagonals: Float64Array;
  private readonly lengths: Float64Array;
  private readonly traces: TraceAccumulator[];

  /** `columns` holds U and then the residuals. */
  static of(inverse: ClusterInverse, columns: Float64Array[], contrasts: Matrix): UnitRefit | null {
    if (inverse.kind !== 'dense' || Math.max(columns.length, contrasts.rows + 1) > SMALL) return null;
    const block = UnitBlock.of(inverse.projection);
    return block && new UnitRefit(block, inverse.projection, columns, contrasts);
  }

  private constructor(
    private readonly block: UnitBlock,
    private readonly projection: EffectProjection,
    private readonly columns: Float64Array[],
    contrasts: Matrix,
  ) {
    const size = (this.size = columns.length - 1);
    this.shift = new Float64Array(size);
    this.a = zeros(contrasts.rows, size + projection.inverse.rows);
    this.diagonals = new Float64Array(contrasts.rows);
    this.lengths = new Float64Array(contrasts.rows);
    this.traces = rowsOf(contrasts).map(() => new TraceAccumulator(false));
    const { doubles } = block.memory;
    rowsOf(contrasts).forEach((rho, r) =>
      rho.forEach((value, j) => (doubles[GIVEN + j * STRIDE + r] = value)),
    );
    for (const matrix of [GIVEN, SUMS]) doubles[matrix + size * STRIDE + contrasts.rows] = -1;
  }

  /** Finds the shift and the loss, and adds the cluster to the traces. False if it is left to the general method. */
  without(cluster: number): boolean {
    const { block, traces, a, diagonals, lengths, shift } = this;
    const found = block.load(cluster);
    if (found === 'new') this.factored = block.factor(LEAST_PIVOT);
    const start = this.projection.layout.starts[cluster];
    if (!found || !this.factored || !this.solve(start)) return false;
    for (let r = 0; r < traces.length; r++) if (!this.findWeights(r, start)) return false;
    for (let r = 0; r < traces.length; r++) traces[r].addSummed(diagonals[r], lengths[r], a, r);
    for (let j = 0; j < shift.length; j++)
      shift[j] = block.memory.doubles[SOLVED + j * STRIDE + traces.length];
    this.loss = this.squaresOf(traces.length);
    return true;
  }

  /** With M^D_gg = R'R, Z'V is the cross-product of R'⁻¹Z. Then J (p − ρ) = U'Vρ, and J δ = −V'ê. */
  private solve(start: number): boolean {
    const { columns, size } = this;
    const { rows, memory } = this.block;
    const { kernels, doubles } = memory;
    const sides = this.traces.length + 1;
    for (let j = 0; j <= size; j++) {
      const column = columns[j];
      for (let i = 0; i < rows; i++) doubles[V + i * STRIDE + j] = column[start + i];
    }
    kernels.smallForward(8 * BLOCK, rows, 8 * V, size + 1);
    kernels.smallCross(8 * J, size, size + 1, 8 * V, rows, 8 * V);
    kernels.smallBackward(8 * BLOCK, rows, 8 * V, size + 1);
    kernels.smallProduct(8 * SOLVED, size, sides, 8 * J, size + 1, 8 * GIVEN);
    for (let j = 0, at = J; j < size; j++, at += STRIDE) {
      for (let l = j; l < size; l++) doubles[at + l] = -doubles[at + l];
      doubles[at + j] += 1;
    }
    if (!kernels.smallFactor(8 * J, size, LEAST_PIVOT)) return false;
    kernels.smallForward(8 * J, size, 8 * SOLVED, sides);
    kernels.smallBackward(8 * J, size, 8 * SOLVED, sides);
    for (let row = 0; row < size * STRIDE; row += STRIDE)
      for (let at = row; at < row + sides; at++)
        doubles[SUMS + at] = doubles[GIVEN + at] + doubles[SOLVED + at];
    kernels.smallProduct(8 * COMBINED, rows, sides, 8 * V, size + 1, 8 * SUMS);
    return true;
  }

  private squaresOf(side: number): number {
    const { doubles } = this.block.memory;
    const end = COMBINED + this.block.rows * STRIDE;
    let squares = 0;
    for (let at = COMBINED + side; at < end; at += STRIDE) squares += doubles[at] * doubles[at];
    return squares;
  }

  /** The part of a in the effects has the squared length (Vp)'P^D_gg(Vp) = ‖Vp‖² − p'(p − ρ). */
  private findWeights(r: number, start: number): boolean {
    const { size } = this;
    const { rows, codes, memory } = this.block;
    const { doubles } = memory;
    const { data, cols } = this.a;
    const at = r * cols;
    let diagonal = 0;
    for (let j = 0; j < size; j++) {
      data[at + j] = doubles[SOLVED + j * STRIDE + r];
      diagonal += data[at + j] * doubles[GIVEN + j * STRIDE + r];
    }
    for (let j = size; j < cols; j++) data[at + j] = 0;
    for (let i = 0; i < rows; i++)
      data[at + size + codes[start + i]] += doubles[ROOTS + i] * doubles[COMBINED + i * STRIDE + r];
    this.diagonals[r] = diagonal;
    this.lengths[r] = this.squaresOf(r) - diagonal;
    return isSummable(this.lengths[r], diagonal);
  }

  /** Adds its clusters to one contrast's sums over the others. */
  addTraces(sums: TraceSums, r: number): TraceSums {
    const own = this.traces[r].finish();
    if (!own.outer) return sums;
    const { size } = this;
    const { rows, cols, data } = this.projection.whitening;
    const toBasis = matrixOf(size + cols, size + rows, (i, j) =>
      i < size || j < size ? Number(i === j) : data[(j - size) * cols + i - size],
    );
    const outer = sandwich(toBasis, own.outer);
    if (sums.outer) addTo(outer.data, sums.outer.data);
    return {
      trace: sums.trace + own.trace,
      diagonalSquares: sums.diagonalSquares + own.diagonalSquares,
      lengthSquares: sums.lengthSquares + own.lengthSquares,
      outer,
      listed: sums.listed,
    };
  }
}
