// An effect with varying slopes spans a few columns within each of its levels. They are held as an orthonormal basis,
// so that no later step meets the slope variables' units or origins.
import { sharedDoubles } from '@compute/numerics/buffers';
import { levelWeights, type Grouping } from './grouping';

export interface LevelBasis {
  /** Whether each level has a constant as well. The columns are then orthogonal to it. */
  constant: boolean;
  /** Within a level each has length one, or is zero if it adds nothing to those before it. */
  columns: Float64Array[];
}

/** `slopes` is orthonormal without weights. */
export interface SlopedGrouping extends Grouping {
  slopes?: LevelBasis;
}

export const hasSlopes = ({ slopes }: SlopedGrouping): boolean => slopes !== undefined;

/** Whether it has a dummy for each level, which all but `id[[t]]` do. */
export const hasDummies = ({ slopes }: SlopedGrouping): boolean => slopes?.constant ?? true;

/** Whether the effects take the place of the intercept. */
export const holdConstant = (effects: SlopedGrouping[]): boolean => effects.some(hasDummies);

export const columnCount = (effect: SlopedGrouping): number =>
  effect.ids.length * (Number(hasDummies(effect)) + (effect.slopes?.columns.length ?? 0));

type Weights = Float64Array | null;

/** Σ w a b in each level. A null `b` is the constant. */
function levelProducts({ codes, ids }: Grouping, weights: Weights, a: Float64Array, b: Float64Array | null) {
  const sums = new Float64Array(ids.length);
  for (let i = 0; i < codes.length; i++) sums[codes[i]] += (weights ? weights[i] : 1) * a[i] * (b ? b[i] : 1);
  return sums;
}

/** Takes from the column, in each level, that level's multiple of another column, or of the constant. */
function subtractMultiples(
  column: Float64Array,
  codes: Int32Array,
  multiples: Float64Array,
  other: Float64Array | null,
): void {
  for (let i = 0; i < codes.length; i++) column[i] -= multiples[codes[i]] * (other ? other[i] : 1);
}

function scaleLevels(column: Float64Array, codes: Int32Array, scales: Float64Array): void {
  for (let i = 0; i < codes.length; i++) column[i] *= scales[codes[i]];
}

/**
 * Gram–Schmidt within every level at once, in place. A column is set to zero in a level where at most `tolerance` of
 * its sum of squares is left. `onLost` first sees what is left of it, and a scale for each level that is zero in those.
 */
export function orthonormaliseLevels(
  grouping: Grouping,
  { constant, columns }: LevelBasis,
  weights: Weights,
  tolerance: number,
  onLost?: (left: Float64Array, scales: Float64Array) => void,
): void {
  const { codes } = grouping;
  const totals = levelWeights(grouping, weights);
  const removeEarlier = (column: Float64Array, place: number): void => {
    if (constant) {
      const means = levelProducts(grouping, weights, column, null).map((sum, at) => sum / (totals[at] || 1));
      subtractMultiples(column, codes, means, null);
    }
    for (const earlier of columns.slice(0, place)) {
      const along = levelProducts(grouping, weights, column, earlier);
      subtractMultiples(column, codes, along, earlier);
    }
  };
  columns.forEach((column, place) => {
    const before = levelProducts(grouping, weights, column, column);
    removeEarlier(column, place);
    let after = levelProducts(grouping, weights, column, column);
    // Where most of the column has gone, rounding has left it short of orthogonal.
    if (after.some((left, level) => left < 1e-2 * before[level])) {
      removeEarlier(column, place);
      after = levelProducts(grouping, weights, column, column);
    }
    const scales = after.map((left, level) => (left > tolerance * before[level] ? 1 / Math.sqrt(left) : 0));
    onLost?.(column, scales);
    scaleLevels(column, codes, scales);
  });
}

/** The rank was settled without weights, so here a column is lost only where zero weights leave it nothing but noise. */
const WEIGHTED_TOLERANCE = 1e-20;

/** The same span, orthonormal under these weights. */
export function weightedBasis(
  effect: SlopedGrouping,
  weights: Weights,
  onLost?: Parameters<typeof orthonormaliseLevels>[4],
): LevelBasis {
  const { constant = true, columns = [] } = effect.slopes ?? {};
  if (!weights || columns.length === 0) return { constant, columns };
  const basis = { constant, columns: columns.map(({ length }) => sharedDoubles(length)) };
  basis.columns.forEach((copy, place) => copy.set(columns[place]));
  orthonormaliseLevels(effect, basis, weights, WEIGHTED_TOLERANCE, onLost);
  return basis;
}

/** The usual case in two passes. The constant and the column are orthogonal, so both are found at once. */
function sweepTrend(
  column: Float64Array,
  start: number,
  end: number,
  values: Float64Array,
  shift: number,
): void {
  let total = 0;
  let along = 0;
  for (let i = start; i < end; i++) {
    total += values[i + shift];
    along += column[i] * values[i + shift];
  }
  const mean = total / (end - start);
  for (let i = start; i < end; i++) values[i + shift] -= mean + along * column[i];
}

/** Removes a level's span from its rows, `start` up to `end`, whose values lie in `values` from `at`. */
export function sweepLevel(
  { constant, columns }: LevelBasis,
  weights: Weights,
  start: number,
  end: number,
  values: Float64Array,
  at: number,
): void {
  const shift = at - start;
  if (constant && !weights && columns.length === 1) return sweepTrend(columns[0], start, end, values, shift);
  if (constant) {
    let total = 0;
    let weight = weights ? 0 : end - start;
    if (!weights) for (let i = start; i < end; i++) total += values[i + shift];
    else {
      for (let i = start; i < end; i++) {
        total += weights[i] * values[i + shift];
        weight += weights[i];
      }
    }
    const mean = weight > 0 ? total / weight : 0;
    for (let i = start; i < end; i++) values[i + shift] -= mean;
  }
  for (let j = 0; j < columns.length; j++) {
    const column = columns[j];
    let along = 0;
    if (weights) for (let i = start; i < end; i++) along += weights[i] * column[i] * values[i + shift];
    else for (let i = start; i < end; i++) along += column[i] * values[i + shift];
    for (let i = start; i < end; i++) values[i + shift] -= along * column[i];
  }
}
