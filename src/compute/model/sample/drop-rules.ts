import type { Grouping } from '@compute/data/grouping';
import type { DroppedRows } from '@shared/result';
import { dropSingletons } from './singletons';

/** A cause to drop rows that can arise anew when other rows go. */
export interface DropRule extends Omit<DroppedRows, 'rows'> {
  /** Clears `keep` until the cause is gone, and returns for how many rows. It gets the effects that have dummies. */
  drop: (effects: Grouping[], keep: Uint8Array) => number;
}

/** `parameters` holds how many each effect has in a level. */
export const singletonRule = (effects: Grouping[], parameters: number[]): DropRule => ({
  reason: 'singleton',
  description: parameters.some((count) => count > 1)
    ? 'in a level of a fixed effect with no more rows than parameters'
    : 'alone in a level of a fixed effect',
  drop: (_, keep) => dropSingletons(effects, keep, parameters),
});

/** Applies each rule only when the earlier ones have nothing to drop, until none has. */
export function dropRepeatedly(rules: DropRule[], effects: Grouping[], keep: Uint8Array): DroppedRows[] {
  const counts = rules.map(() => 0);
  for (let at = 0; at < rules.length;) {
    const rows = rules[at].drop(effects, keep);
    counts[at] += rows;
    at = rows > 0 && at > 0 ? 0 : at + 1;
  }
  return rules.flatMap(({ drop: _drop, ...cause }, at) =>
    counts[at] > 0 ? { ...cause, rows: counts[at] } : [],
  );
}
