// The usual model with trends has a cluster for each unit, and period effects. The block of the projection on those is
// then P^D_gg = M B M, where B picks the unit's periods from (D'D)⁺ and M = I − Σ q q' sweeps out its constant and
// slopes. That is small enough to form directly, and without allocating, which matters over many thousand units.
import { SMALL, smallMatrix, smallMemory, STRIDE } from '@compute/numerics/kernels/small';
import { dotAt } from '@compute/numerics/linalg/matrix';
import type { EffectProjection } from './projection';
import { areFewDummies } from './swept-products';

/** Where the small memory holds −B and then the factor of M^D_gg, and the square roots of the weights. */
export const [BLOCK, ROOTS] = [smallMatrix(0), smallMatrix(1)];
const PLACES = ROOTS + STRIDE;
/** A row for each direction q, and for its h, where M B M = B + Σ (q h' + h q'). */
const [Q, H] = [smallMatrix(2), smallMatrix(3)];
/** (D'D)⁺ takes three matrices' room. */
const INVERSE = smallMatrix(4);
export const FIRST_FREE = 7;

export class UnitBlock {
  rows = 0;
  readonly codes: Int32Array;
  readonly memory = smallMemory();
  private start = -1;
  private readonly width: number;

  static of(projection: EffectProjection): UnitBlock | null {
    const { primarySlopes, local, crossed } = projection.layout;
    return primarySlopes && local.length === 0 && areFewDummies(crossed) ? new UnitBlock(projection) : null;
  }

  private constructor(private readonly projection: EffectProjection) {
    const { crossed, primarySlopes } = projection.layout;
    this.codes = crossed[0].codes;
    this.width = Number(primarySlopes?.constant) + (primarySlopes?.columns.length ?? 0);
    this.memory.doubles
      .fill(0)
      .fill(1, ROOTS, ROOTS + SMALL)
      .set(projection.inverse.data, INVERSE);
  }

  /** `same` says that the block is that of the unit before, as in a balanced panel. Null unless it is one short unit. */
  load(block: number): 'new' | 'same' | null {
    const { starts, primary } = this.projection.layout;
    const start = starts[block];
    const rows = starts[block + 1] - start;
    if (rows > SMALL || primary?.[start] !== primary?.[start + rows - 1]) return null;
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
    const { rows, start } = this;
    const { doubles } = this.memory;
    const { weights, primarySlopes } = this.projection.layout;
    let weight = weights ? 0 : rows;
    for (let i = 0; weights && i < rows; i++) {
      doubles[ROOTS + i] = Math.sqrt(weights[start + i]);
      weight += weights[start + i];
    }
    let at = Q;
    if (primarySlopes?.constant) {
      const flat = 1 / Math.sqrt(weight);
      for (let i = 0; i < rows; i++) doubles[at + i] = doubles[ROOTS + i] * flat;
      at += STRIDE;
    }
    for (const column of primarySlopes?.columns ?? []) {
      for (let i = 0; i < rows; i++) doubles[at + i] = doubles[ROOTS + i] * column[start + i];
      at += STRIDE;
    }
  }

  /** h_j = −B q_j + Σ_l q_l (q_l'B q_j) / 2 */
  private findImages(): void {
    const { rows, start, codes, width } = this;
    const { kernels, doubles, integers } = this.memory;
    for (let i = 0; i < rows; i++) integers[2 * PLACES + i] = codes[start + i];
    kernels.smallPick(8 * BLOCK, rows, 8 * INVERSE, this.projection.inverse.cols, 8 * PLACES, 8 * ROOTS);
    kernels.smallProduct(8 * H, width, rows, 8 * Q, rows, 8 * BLOCK);
    for (let h = H; h < H + width * STRIDE; h += STRIDE) {
      for (let q = Q; q < Q + width * STRIDE; q += STRIDE) {
        const half = dotAt(doubles, q, doubles, h, rows) / 2;
        for (let i = 0; i < rows; i++) doubles[h + i] -= half * doubles[q + i];
      }
    }
  }

  /** Factors M^D_gg = I − P^D_gg of a new block. False at a pivot below `least`. */
  factor(least: number): boolean {
    const { rows, width } = this;
    const { kernels, doubles } = this.memory;
    kernels.smallUpdate(8 * BLOCK, rows, 8 * Q, width, 8 * H);
    kernels.smallUpdate(8 * BLOCK, rows, 8 * H, width, 8 * Q);
    for (let i = 0; i < rows; i++) doubles[BLOCK + i * (STRIDE + 1)] += 1;
    return kernels.smallFactor(8 * BLOCK, rows, least) !== 0;
  }

  /** Writes each row's leverage in all the effects into `out`, from `to`. The block must not have been factored. */
  writeLeverages(out: Float64Array, to: number): void {
    const { rows, width } = this;
    const { doubles } = this.memory;
    for (let i = 0; i < rows; i++) {
      let leverage = -doubles[BLOCK + i * (STRIDE + 1)];
      for (let at = i; at < width * STRIDE; at += STRIDE)
        leverage += doubles[Q + at] * (doubles[Q + at] + 2 * doubles[H + at]);
      out[to + i] = leverage;
    }
  }
}
