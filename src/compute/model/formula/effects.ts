// A formula holds `id[t]` in two parts: `id` among its fixed effects, and t among the slopes of `id`.
import { uniqueBy } from '@shared/lists';
import type { Formula } from './types';

/** A fixed effect as it is written: `id`, `id[t]` or, without `constant`, `id[[t]]`. */
export interface WrittenEffect {
  names: string[];
  /** Expressions. */
  slopes: string[];
  constant: boolean;
}

export type Absorbed = Pick<Formula, 'fixedEffects' | 'slopes'>;

export const plainEffect = (names: string[]): WrittenEffect => ({ names, slopes: [], constant: true });

/** The same for `a^b` and `b^a`. */
const groupKey = (names: string[]): string => JSON.stringify(names.toSorted());

/** One effect for each grouping, with all that any of them gave it: `id + id[[t]]` is `id[t]`. */
function merged(effects: WrittenEffect[]): WrittenEffect[] {
  return [...Map.groupBy(effects, ({ names }) => groupKey(names)).values()].map((same) => ({
    names: same[0].names,
    slopes: uniqueBy(
      same.flatMap(({ slopes }) => slopes),
      (slope) => slope,
    ),
    constant: same.some(({ constant }) => constant),
  }));
}

/** Those that have a constant come first, in the order of `fixedEffects`. */
export const effectsOf = ({ fixedEffects, slopes = [] }: Absorbed): WrittenEffect[] =>
  merged([
    ...fixedEffects.map(plainEffect),
    ...slopes.map(({ by, expressions }) => ({ names: by, slopes: expressions, constant: false })),
  ]);

/** The formula with these in place of its fixed effects and their slopes. */
export function withEffects({ slopes: _old, ...formula }: Formula, effects: WrittenEffect[]): Formula {
  const all = merged(effects).sort((a, b) => Number(b.constant) - Number(a.constant));
  const slopes = all
    .filter(({ slopes }) => slopes.length > 0)
    .map(({ names, slopes }) => ({ by: names, expressions: slopes }));
  const fixedEffects = all.filter(({ constant }) => constant).map(({ names }) => names);
  return { ...formula, fixedEffects, ...(slopes.length > 0 && { slopes }) };
}

export const slopeExpressions = ({ slopes = [] }: Absorbed): string[] =>
  slopes.flatMap(({ expressions }) => expressions);

/** `[t, t^2]`, `[[t]]` or nothing. */
export function inBrackets({ slopes, constant }: Omit<WrittenEffect, 'names'>): string {
  if (slopes.length === 0) return '';
  return constant ? `[${slopes.join(', ')}]` : `[[${slopes.join(', ')}]]`;
}
