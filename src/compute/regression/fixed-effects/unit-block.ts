// The usual model with trends has a cluster for each unit, and period effects. The block of the projection on those is
// then P^D_gg = M B M, where B picks the unit's periods from (D'D)⁺ and M = I − Σ q q' sweeps out its constant and
// slopes. That is small enough to form directly, and without allocating, which matters over many thousand units.
import type { EffectProjection } from './projection';
import { areFewDummies } from './swept-products';

export const MAX_UNIT_ROWS = 64;

export class UnitBlock {
  rows = 0;
  /** The square roots of the weights. */
  readonly roots = new Float64Array(MAX_UNIT_ROWS).fill(1);
  readonly codes: Int32Array;
  private start = -1;
  private readonly width: number;
  /** A row for each direction q, and for its g, where M B M = B − Σ (q g' + g q'). */
  private readonly q: Float64Array;
  private readonly g: Float64Array;

  static of(projection: EffectProjection): UnitBlock | null {
    const { primarySlopes, local, crossed } = projection.layout;
    return primarySlopes && local.length === 0 && areFewDummies(crossed) ? new UnitBlock(projection) : null;
  }

  private constructor(private readonly projection: EffectProjection) {
    const { crossed, primarySlopes } = projection.layout;
    this.codes = crossed[0].codes;
    this.width = Number(primarySlopes?.constant) + (primarySlopes?.columns.length ?? 0);
    this.q = new Float64Array(this.width * MAX_UNIT_ROWS);
    this.g = new Float64Array(this.width * MAX_UNIT_ROWS);
  }

  /** `same` says that the block is that of the unit before, as in a balanced panel. Null unless it is one short unit. */
  load(block: number): 'new' | 'same' | null {
    const { starts, primary } = this.projection.layout;
    const start = starts[block];
    const rows = starts[block + 1] - start;
    if (rows > MAX_UNIT_ROWS || primary?.[start] !== primary?.[start + rows - 1]) return null;
    if (rows === this.rows && this.repeats(start)) return 'same';
    this.start = start;
    this.rows = rows;
    this.readDirections();
    this.findImages();
    return 'new';
  }

  private repeats(start: number): boolean {
    const { codes, rows, start: before } = this;
    const { weights, primarySlopes } = this.projection.layout;
    for (let i = 0; i < rows; i++) if (codes[start + i] !== codes[before + i]) return false;
    for (let i = 0; weights && i < rows; i++) if (weights[start + i] !== weights[before + i]) return false;
    for (const column of primarySlopes?.columns ?? [])
      for (let i = 0; i < rows; i++) if (column[start + i] !== column[before + i]) return false;
    return true;
  }

  private readDirections(): void {
    const { q, roots, rows, start } = this;
    const { weights, primarySlopes } = this.projection.layout;
    let weight = weights ? 0 : rows;
    for (let i = 0; weights && i < rows; i++) {
      roots[i] = Math.sqrt(weights[start + i]);
      weight += weights[start + i];
    }
    let at = 0;
    const flat = 1 / Math.sqrt(weight);
    for (let i = 0; primarySlopes?.constant && i < rows; i++) q[at++] = roots[i] * flat;
    for (const column of primarySlopes?.columns ?? [])
      for (let i = 0; i < rows; i++) q[at++] = roots[i] * column[start + i];
  }

  /** g_j = B q_j − Σ_l q_l (q_l'B q_j) / 2 */
  private findImages(): void {
    const { q, g, roots, rows, start, codes, width } = this;
    const { data, cols } = this.projection.inverse;
    for (let j = 0; j < width; j += 2) {
      const a = j * rows;
      const b = j + 1 < width ? a + rows : a;
      for (let i = 0; i < rows; i++) {
        const at = codes[start + i] * cols;
        let x = 0;
        let y = 0;
        for (let l = 0; l < rows; l++) {
          const entry = data[at + codes[start + l]] * roots[l];
          x += entry * q[a + l];
          y += entry * q[b + l];
        }
        g[a + i] = x * roots[i];
        g[b + i] = y * roots[i];
      }
    }
    for (let a = 0; a < width * rows; a += rows) {
      for (let b = 0; b < width * rows; b += rows) {
        let along = 0;
        for (let i = 0; i < rows; i++) along += q[b + i] * g[a + i];
        for (let i = 0; i < rows; i++) g[a + i] -= 0.5 * along * q[b + i];
      }
    }
  }

  /** Writes the lower triangle of M^D_gg = I − P^D_gg, in rows `stride` apart. */
  writeAnnihilator(out: Float64Array, stride: number): void {
    const { q, g, roots, rows, start, codes, width } = this;
    const { data, cols } = this.projection.inverse;
    for (let i = 0, to = 0; i < rows; i++, to += stride) {
      const at = codes[start + i] * cols;
      const root = -roots[i];
      for (let l = 0; l <= i; l++) out[to + l] = root * roots[l] * data[at + codes[start + l]];
      for (let a = 0; a < width * rows; a += rows) {
        const x = q[a + i];
        const y = g[a + i];
        for (let l = 0; l <= i; l++) out[to + l] += x * g[a + l] + y * q[a + l];
      }
      out[to + i] += 1;
    }
  }

  /** Writes each row's leverage in all the effects into `out`, from `to`. */
  writeLeverages(out: Float64Array, to: number): void {
    const { q, g, roots, rows, start, codes, width } = this;
    const { data, cols } = this.projection.inverse;
    for (let i = 0; i < rows; i++) {
      let leverage = roots[i] * roots[i] * data[codes[start + i] * (cols + 1)];
      for (let at = i; at < width * rows; at += rows) leverage += q[at] * (q[at] - 2 * g[at]);
      out[to + i] = leverage;
    }
  }
}
