// The projection P^D = D (D'D)⁺ D' on the dummies D of the crossed effects, after the nested effects are removed from
// them. It is held in dense matrices with a row for each level.
import { groupChunks } from '@compute/numerics/chunks';
import {
  matrixOf,
  range,
  share,
  submatrix,
  sumOf,
  transpose,
  zeros,
  type Matrix,
} from '@compute/numerics/linalg/matrix';
import { gram, multiply, sandwich } from '@compute/numerics/linalg/products';
import {
  factorise,
  solveLower,
  solveUpper,
  whitener,
  type Factorisation,
} from '@compute/numerics/linalg/semidefinite';
import { defineTask, type Runtime } from '@compute/numerics/runtime';
import { blockReader, dummyFits, dummyProducts, dummySums, type BlockDummies } from './block-dummies';
import { totalLevels, type EffectLayout } from './layout';
import { areFewDummies, sweptProducts } from './swept-products';

export interface EffectProjection {
  layout: EffectLayout;
  /** Has a row for each level, and D times this matrix is an orthonormal basis of the columns of D. */
  whitening: Matrix;
  /** A generalised inverse of D'D. */
  inverse: Matrix;
  work: number;
}

/** One block of the projection: P^D_gg = B A B', with B an orthonormal basis of the block's rows of D. */
export interface BlockProjection {
  dummies: BlockDummies;
  factor: Factorisation;
  /** How many of the factor's steps went to the local effects. */
  localRank: number;
  /** B'D_g, over the levels that the block meets. */
  coordinates: Matrix;
  /** The matrix A in P^D_gg = B A B'. */
  inner: Matrix;
}

export function factorBlock(dummies: BlockDummies): Omit<BlockProjection, 'inner'> {
  const { totals, localCount, crossedLevels } = dummies;
  const factor = factorise(dummyProducts(dummies), { scales: totals, first: localCount });
  const localRank = factor.pivots.filter((pivot) => pivot < localCount).length;
  const { data, cols } = factor.lower;
  const coordinates = matrixOf(
    factor.pivots.length - localRank,
    crossedLevels.length,
    (step, level) => data[(localCount + level) * cols + localRank + step],
  );
  return { dummies, factor, localRank, coordinates };
}

/** D'D over some of the blocks, with an extra row that holds each level's weight. */
export function levelProducts(layout: EffectLayout, first: number, end: number): Matrix {
  const { starts, weights, primary, primarySlopes, local, crossed } = layout;
  if (primary && local.length === 0 && areFewDummies(crossed)) {
    const swept = primarySlopes ?? { constant: true, columns: [] };
    return sweptProducts(crossed[0], primary, swept, weights, [starts[first], starts[end]]);
  }
  const size = totalLevels(crossed);
  const total = zeros(size + 1, size);
  const read = blockReader(layout);
  for (let block = first; block < end; block++) {
    const dummies = read(block);
    const { crossedLevels: levels, localCount, totals } = dummies;
    const { data } =
      localCount > 0 ? gram(transpose(factorBlock(dummies).coordinates)) : dummyProducts(dummies);
    for (let a = 0; a < levels.length; a++) {
      total.data[size * size + levels[a]] += totals[localCount + a];
      for (let b = 0; b < levels.length; b++)
        total.data[levels[a] * size + levels[b]] += data[a * levels.length + b];
    }
  }
  return total;
}

export const factorLevels = ({ cols: size, data }: Matrix, tolerance?: number): Factorisation =>
  factorise({ rows: size, cols: size, data }, { scales: data.subarray(size * size), tolerance });

const levelProductsTask = defineTask(
  'level-products',
  ({ layout, bounds }: { layout: EffectLayout; bounds: number[] }, chunk) =>
    levelProducts(layout, bounds[chunk], bounds[chunk + 1]),
);

/** By the codes of the primary effect, which belong to one sample. */
const knownProducts = new WeakMap<Int32Array, { layout: EffectLayout; products: Matrix }>();

/** Keeps what `levelProducts` gave for all the rows. It does not depend on how they are cut into blocks. */
export function rememberProducts(layout: EffectLayout, products: Matrix): void {
  if (layout.primary) knownProducts.set(layout.primary, { layout, products });
}

function recalledProducts({
  primary,
  primarySlopes,
  weights,
  local,
  crossed,
}: EffectLayout): Matrix | undefined {
  const known = primary && knownProducts.get(primary);
  if (!known || local.length > 0 || known.layout.local.length > 0) return undefined;
  const { layout } = known;
  const isSame =
    layout.weights === weights &&
    layout.primarySlopes?.columns === primarySlopes?.columns &&
    layout.crossed.length === crossed.length &&
    layout.crossed.every(
      ({ codes, values }, e) => codes === crossed[e].codes && values === crossed[e].values,
    );
  return isSame ? known.products : undefined;
}

export async function projectEffects(
  layout: EffectLayout,
  work: number,
  runtime: Runtime,
): Promise<EffectProjection> {
  const size = totalLevels(layout.crossed);
  if (size === 0) return { layout, whitening: zeros(0, 0), inverse: zeros(0, 0), work };
  const bounds = groupChunks(layout.starts, Math.min(16, 1e7 / size ** 2));
  const stage = 'Factoring fixed effects';
  const products =
    recalledProducts(layout) ??
    sumOf(await runtime.map(levelProductsTask, { layout, bounds }, bounds.length - 1, { stage, work }));
  runtime.report({ stage, fraction: null });
  const whitening = share(transpose(whitener(factorLevels(products))));
  return { layout, whitening, inverse: share(gram(whitening)), work };
}

export function projectBlock({ inverse }: EffectProjection, dummies: BlockDummies): BlockProjection {
  const { factor, localRank, coordinates } = factorBlock(dummies);
  const inner = sandwich(coordinates, submatrix(inverse, dummies.crossedLevels, dummies.crossedLevels));
  return { dummies, factor, localRank, coordinates, inner };
}

/** B'v for each v, which must be free of the nested effects. */
export function toBlockBasis(
  { dummies, factor, localRank }: BlockProjection,
  vectors: Float64Array[],
): Matrix {
  const all = solveLower(factor, dummySums(dummies, vectors));
  return localRank === 0 ? all : submatrix(all, range(0, all.rows), range(localRank, all.cols));
}

/** B z for each row z. */
export function fromBlockBasis(
  { dummies, factor, localRank }: Omit<BlockProjection, 'inner'>,
  z: Matrix,
): Matrix {
  const all =
    localRank === 0
      ? z
      : matrixOf(z.rows, localRank + z.cols, (i, j) =>
          j < localRank ? 0 : z.data[i * z.cols + j - localRank],
        );
  return dummyFits(dummies, solveUpper(factor, all));
}

/** For each row z, the coordinates of B z (zero outside the block) in the orthonormal basis of all of D. */
export function toGlobalBasis({ whitening }: EffectProjection, block: BlockProjection, z: Matrix): Matrix {
  return multiply(
    multiply(z, block.coordinates),
    submatrix(whitening, block.dummies.crossedLevels, range(0, whitening.cols)),
  );
}

/**
 * The matrix C for which E C E' is the block's part of the projection on the local and crossed effects together. E
 * holds the block's dummies, as in block-dummies.ts.
 */
export function leverageForm({ inverse }: EffectProjection, dummies: BlockDummies): Matrix {
  const { crossedLevels, localCount } = dummies;
  const crossed = submatrix(inverse, crossedLevels, crossedLevels);
  if (localCount === 0) return crossed;
  const { factor, localRank, coordinates } = factorBlock(dummies);
  const { data, cols } = sandwich(coordinates, crossed);
  const rank = factor.pivots.length;
  const inner = matrixOf(rank, rank, (i, j) =>
    i < localRank || j < localRank ? Number(i === j) : data[(i - localRank) * cols + j - localRank],
  );
  return sandwich(transpose(whitener(factor)), inner);
}
