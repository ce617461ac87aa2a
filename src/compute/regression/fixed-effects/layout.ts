import { restrict } from '@compute/data/grouping';
import { weightedBasis, type LevelBasis, type SlopedGrouping } from '@compute/data/level-basis';
import { clusterStarts, type Effect, type Sample } from '@compute/model/sample/sample';
import { gather, sharedIntegers } from '@compute/numerics/buffers';
import { MAX_DENSE_LEVELS } from '@shared/limits';

/** A column for each level: its dummy, or for a slope `values` on the level's rows. */
export interface Levels {
  codes: Int32Array;
  count: number;
  values?: Float64Array;
}

/**
 * The fixed effects, sorted by how they relate to blocks of consecutive rows, such as the clusters. An effect is
 * nested if each of its levels lies in one block, as firms do in states, and crossed otherwise, as years are.
 */
export interface EffectLayout {
  starts: Int32Array;
  weights: Float64Array | null;
  /** An effect nested in the blocks, each of whose levels is one run of rows. It is swept out exactly. */
  primary: Int32Array | null;
  /** What the primary effect spans in each level, orthonormal under the weights. Absent without slopes. */
  primarySlopes?: LevelBasis;
  /** The other nested effects. */
  local: Levels[];
  /** The effects that cross blocks. The formulas call their dummies D. */
  crossed: Levels[];
}

/** The effect's dummies, and a set of columns for each of its slopes. */
export function levelsOf(effect: SlopedGrouping, weights: Float64Array | null): Levels[] {
  const dummies = { codes: effect.codes, count: effect.ids.length };
  const { constant, columns } = weightedBasis(effect, weights);
  return [...(constant ? [dummies] : []), ...columns.map((values) => ({ ...dummies, values }))];
}

/** The effect with all its rows in another order. */
export function reordered<Kind extends SlopedGrouping>(effect: Kind, order: Int32Array): Kind {
  const { slopes } = effect;
  const columns = slopes?.columns.map((column) => gather(column, order)) ?? [];
  return { ...effect, ...restrict(effect, order), ...(slopes && { slopes: { ...slopes, columns } }) };
}

export const totalLevels = (effects: Levels[]): number =>
  effects.reduce((total, { count }) => total + count, 0);

/** Blocks are the clusters of a model with at most one cluster variable. */
export function clusterLayout(sample: Sample): EffectLayout {
  const primary = sample.starts ? sample.primary : null;
  const rest = sample.effects.filter((effect) => effect !== primary);
  const columnsOf = (effect: Effect): Levels[] => levelsOf(effect, sample.weights);
  return {
    starts: clusterStarts(sample),
    weights: sample.weights,
    primary: primary?.codes ?? null,
    primarySlopes: primary?.slopes && weightedBasis(primary, sample.weights),
    local: rest.filter(({ nested }) => nested).flatMap(columnsOf),
    crossed: rest.filter(({ nested }) => !nested).flatMap(columnsOf),
  };
}

/** Blocks are the levels of the sample's primary effect. */
export function primaryLayout({ effects, weights }: Sample, primary: Effect): EffectLayout {
  const { codes, ids } = primary;
  const starts = sharedIntegers(ids.length + 1);
  for (let row = 1, block = 1; row <= codes.length; row++)
    if (codes[row] !== codes[row - 1]) starts[block++] = row;
  return {
    starts,
    weights,
    primary: codes,
    primarySlopes: primary.slopes && weightedBasis(primary, weights),
    local: [],
    crossed: effects.filter((effect) => effect !== primary).flatMap((effect) => levelsOf(effect, weights)),
  };
}

/** For each block, how many levels of the local and crossed effects it meets. */
export function levelsMet({ starts, local, crossed }: EffectLayout): Int32Array {
  const met = new Int32Array(starts.length - 1);
  for (const { codes, count } of [...local, ...crossed]) {
    const lastSeenIn = new Int32Array(count).fill(-1);
    for (let block = 0; block < met.length; block++) {
      for (let row = starts[block]; row < starts[block + 1]; row++) {
        if (lastSeenIn[codes[row]] !== block) met[block]++;
        lastSeenIn[codes[row]] = block;
      }
    }
  }
  return met;
}

/** Roughly the operations that dense algebra on this layout takes; infinite past the limit on levels. */
export function denseWork(layout: EffectLayout): number {
  const levels = totalLevels(layout.crossed);
  if (levels > MAX_DENSE_LEVELS) return Infinity;
  const { starts, local } = layout;
  const blockWork = (met: number): number => (met > MAX_DENSE_LEVELS ? Infinity : 3 * met ** 3 + 2000);
  const rowWork = 20 * starts[starts.length - 1];
  // Where the blocks could not matter even if each met every level, counting would cost more than it tells.
  const most = (starts.length - 1) * blockWork(levels + totalLevels(local));
  const perBlock = most < rowWork ? most : levelsMet(layout).reduce((work, met) => work + blockWork(met), 0);
  return levels ** 3 + perBlock + rowWork;
}
