import type { Grouping } from '@compute/data/grouping';
import type { DroppedRows } from '@shared/result';
import { dropSingletons } from './singletons';

/** A cause to drop rows that can arise anew when other rows go. */
export interface DropRule extends Omit<DroppedRows, 'rows'> {
  /** Clears `keep` until the cause is gone, and returns for how many rows. */
  drop(effects: Grouping[], keep: Uint8Array): number;
}

export const SINGLETONS: DropRule = {
  reason: 'singleton',
  description: 'alone in a level of a fixed effect',
  drop: dropSingletons,
};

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
