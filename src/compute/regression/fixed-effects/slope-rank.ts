// How many parameters fixed effects hold where some have varying slopes.
import { levelStarts, sortRows, type Grouping } from '@compute/data/grouping';
import { columnCount, hasDummies, type SlopedGrouping } from '@compute/data/level-basis';
import type { Effect } from '@compute/model/sample/sample';
import { sum } from '@compute/numerics/linalg/matrix';
import { MAX_DENSE_LEVELS } from '@shared/limits';
import { ConnectedSets } from './connected-sets';
import { levelsOf, reordered } from './layout';
import { factorLevels, levelProducts } from './projection';
import { effectRank } from './rank';

/** For each level, whether the column is other than zero in it. */
function usedIn({ codes, ids }: Grouping, column: Float64Array): Uint8Array {
  const used = new Uint8Array(ids.length);
  for (let i = 0; i < codes.length; i++) if (column[i] !== 0) used[codes[i]] = 1;
  return used;
}

/** A slope is no parameter in a level where its variable is constant, or follows from the other slopes. */
const slopeCount = (effect: SlopedGrouping): number =>
  sum(effect.slopes?.columns.map((column) => sum(usedIn(effect, column))) ?? []);

/** The largest effect is swept out, and what is left of the others is factored. */
function denseRank([largest, ...rest]: Effect[]): number {
  const own = (hasDummies(largest) ? largest.ids.length : 0) + slopeCount(largest);
  if (rest.length === 0) return own;
  const order = sortRows(largest);
  const sorted = reordered(largest, order);
  const layout = {
    starts: levelStarts(largest),
    weights: null,
    primary: sorted.codes,
    primarySlopes: sorted.slopes,
    local: [],
    crossed: rest.flatMap((effect) => levelsOf(reordered(effect, order), null)),
  };
  return own + factorLevels(levelProducts(layout, 0, largest.ids.length)).pivots.length;
}

function isConstantWithin({ codes, ids }: Grouping, values: Float64Array, rows: Int32Array): boolean {
  const seen = new Float64Array(ids.length);
  for (let i = 0; i < rows.length; i++) seen[codes[i]] = values[rows[i]];
  return rows.every((row, i) => seen[codes[i]] === values[row]);
}

/** The sets of levels that rows connect between two effects, in which the first has this slope. */
function sharedSets(effect: Grouping, column: Float64Array, other: Grouping): number {
  const sets = new ConnectedSets(effect.ids.length + other.ids.length);
  effect.codes.forEach((code, i) => sets.join(code, effect.ids.length + other.codes[i]));
  const roots = new Set<number>();
  usedIn(effect, column).forEach((used, level) => used && roots.add(sets.find(level)));
  return roots.size;
}

/**
 * An upper bound. Throughout a connected set, a common slope can move to another effect that holds the variable: as a
 * slope of its own, or in its dummies, as year effects hold the year.
 */
function pairwiseBound(effects: Effect[], rows: Int32Array): number {
  const overlaps = effects.flatMap((effect, e) => {
    const { variables = [], columns = [] } = effect.slopes ?? {};
    return variables.map(({ name, values }, place) => {
      const holds = (other: Effect, f: number): boolean =>
        (f < e && !!other.slopes?.variables.some((variable) => variable.name === name)) ||
        (f !== e && hasDummies(other) && isConstantWithin(other, values, rows));
      return Math.max(0, ...effects.filter(holds).map((other) => sharedSets(effect, columns[place], other)));
    });
  });
  return effectRank(effects.filter(hasDummies)) + sum(effects.map(slopeCount)) - sum(overlaps);
}

/** Exact where all but the largest effect are within reach of dense algebra. `rows` are the sample's. */
export function rankWithSlopes(effects: Effect[], rows: Int32Array): number {
  const bySize = effects.toSorted((a, b) => columnCount(b) - columnCount(a));
  const fits = sum(bySize.slice(1).map(columnCount)) <= MAX_DENSE_LEVELS;
  return fits ? denseRank(bySize) : pairwiseBound(bySize, rows);
}
