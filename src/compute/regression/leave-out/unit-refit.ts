// The refit without one unit that has slopes of its own (see fixed-effects/unit-block.ts), in the terms of
// cluster-system.ts and cluster-weights.ts. It allocates nothing, and leaves any doubtful cluster to those.
import { addTo, dotAt, matrixOf, rowsOf, zeros, type Matrix } from '@compute/numerics/linalg/matrix';
import { sandwich } from '@compute/numerics/linalg/products';
import { backwardRows, factorInPlace, forwardRows } from '@compute/numerics/linalg/small-solve';
import type { ClusterInverse } from '../fixed-effects/cluster-inverse';
import type { EffectProjection } from '../fixed-effects/projection';
import { MAX_UNIT_ROWS, UnitBlock } from '../fixed-effects/unit-block';
import { PLAIN_SIZE } from './plain-refit';
import { isSummable, TraceAccumulator, type TraceSums } from './traces';

/** A smaller pivot needs the factorisation that judges rank. */
const LEAST_PIVOT = 0.05;
const STRIDE = MAX_UNIT_ROWS;

export class UnitRefit {
  readonly shift: Float64Array;
  loss = 0;
  private readonly size: number;
  /** The factor of M^D_gg, and from row `MAX_UNIT_ROWS` the columns of V. */
  private readonly wide: Float64Array;
  private factored = false;
  /** The factor of J, then δ, and then p − ρ for each contrast. */
  private readonly narrow: Float64Array;
  private readonly combined = new Float64Array(MAX_UNIT_ROWS);
  private readonly p: Float64Array;
  /** For each contrast its a, but with sums by period in place of coordinates in their orthonormal basis. */
  private readonly a: Matrix;
  private readonly diagonals: Float64Array;
  private readonly lengths: Float64Array;
  private readonly traces: TraceAccumulator[];

  /** `columns` holds U and then the residuals. */
  static of(inverse: ClusterInverse, columns: Float64Array[], contrasts: Matrix): UnitRefit | null {
    if (inverse.kind !== 'dense' || columns.length - 1 > PLAIN_SIZE) return null;
    const block = UnitBlock.of(inverse.projection);
    return block && new UnitRefit(block, inverse.projection, columns, contrasts);
  }

  private constructor(
    private readonly block: UnitBlock,
    private readonly projection: EffectProjection,
    private readonly columns: Float64Array[],
    private readonly contrasts: Matrix,
  ) {
    const size = (this.size = columns.length - 1);
    this.wide = new Float64Array((MAX_UNIT_ROWS + size + 1) * STRIDE);
    this.narrow = new Float64Array((size + 1 + contrasts.rows) * size);
    this.shift = this.narrow.subarray(size * size, size * size + size);
    this.p = new Float64Array(size);
    this.a = zeros(contrasts.rows, size + projection.inverse.rows);
    this.diagonals = new Float64Array(contrasts.rows);
    this.lengths = new Float64Array(contrasts.rows);
    this.traces = rowsOf(contrasts).map(() => new TraceAccumulator(false));
  }

  /** Finds the shift and the loss, and adds the cluster to the traces. False if it is left to the general method. */
  without(cluster: number): boolean {
    const { block, wide, traces, a, diagonals, lengths } = this;
    const found = block.load(cluster);
    if (found === 'new') {
      block.writeAnnihilator(wide, STRIDE);
      this.factored = factorInPlace(wide, STRIDE, block.rows, LEAST_PIVOT);
    }
    const start = this.projection.layout.starts[cluster];
    if (!found || !this.factored || !this.solve(start)) return false;
    this.loss = this.combine(this.shift, true);
    for (let r = 0; r < traces.length; r++) if (!this.findWeights(r, start)) return false;
    for (let r = 0; r < traces.length; r++) traces[r].addSummed(diagonals[r], lengths[r], a, r);
    return true;
  }

  /** With M^D_gg = LL', Z'V is the cross-product of L⁻¹Z, and p − ρ = J⁻¹U'Vρ. */
  private solve(start: number): boolean {
    const { wide, narrow, columns, contrasts, size } = this;
    const { rows } = this.block;
    const first = MAX_UNIT_ROWS * STRIDE;
    for (let j = 0; j <= size; j++) {
      const column = columns[j];
      for (let i = 0, to = first + j * STRIDE; i < rows; i++) wide[to + i] = column[start + i];
    }
    forwardRows(wide, STRIDE, rows, MAX_UNIT_ROWS, MAX_UNIT_ROWS + size + 1);
    for (let j = 0; j <= size; j++) {
      for (let l = 0; l <= j && l < size; l++) {
        const product = -dotAt(wide, first + j * STRIDE, wide, first + l * STRIDE, rows);
        narrow[j * size + l] = product;
        if (j < size) narrow[l * size + j] = product;
      }
    }
    for (let r = 0; r < contrasts.rows; r++) {
      for (let j = 0; j < size; j++)
        narrow[(size + 1 + r) * size + j] = -dotAt(narrow, j * size, contrasts.data, r * size, size);
    }
    for (let j = 0; j < size; j++) narrow[j * size + j] += 1;
    if (!factorInPlace(narrow, size, size, LEAST_PIVOT)) return false;
    forwardRows(narrow, size, size, size, size + 1 + contrasts.rows);
    backwardRows(narrow, size, size, size, size + 1 + contrasts.rows);
    backwardRows(wide, STRIDE, rows, MAX_UNIT_ROWS, MAX_UNIT_ROWS + size + 1);
    return true;
  }

  /** Sets `combined` to V times the weights, less the residuals' column if asked, and returns its sum of squares. */
  private combine(weights: Float64Array, lessResiduals: boolean): number {
    const { wide, combined, size } = this;
    const { rows } = this.block;
    let squares = 0;
    for (let i = 0; i < rows; i++) {
      let at = MAX_UNIT_ROWS * STRIDE + i;
      let value = 0;
      for (let j = 0; j < size; j++, at += STRIDE) value += weights[j] * wide[at];
      if (lessResiduals) value -= wide[at];
      combined[i] = value;
      squares += value * value;
    }
    return squares;
  }

  /** The part of a in the effects has the squared length (Vp)'P^D_gg(Vp) = ‖Vp‖² − p'(p − ρ). */
  private findWeights(r: number, start: number): boolean {
    const { narrow, p, size, combined } = this;
    const { rows, roots, codes } = this.block;
    const { data, cols } = this.a;
    const at = r * cols;
    let diagonal = 0;
    for (let j = 0; j < size; j++) {
      const rho = this.contrasts.data[r * size + j];
      const excess = (data[at + j] = narrow[(size + 1 + r) * size + j]);
      p[j] = rho + excess;
      diagonal += excess * rho;
    }
    const length = this.combine(p, false) - diagonal;
    for (let j = size; j < cols; j++) data[at + j] = 0;
    for (let i = 0; i < rows; i++) data[at + size + codes[start + i]] += roots[i] * combined[i];
    this.diagonals[r] = diagonal;
    this.lengths[r] = length;
    return isSummable(length, diagonal);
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
