// Rows are separated if some sum of regressors and effects is zero on all other rows, and on these points outward
// (see `outwardOf`). The likelihood then rises for ever along that sum, and no finite estimate exists.
import { defineTask, type Runtime } from '@compute/numerics/runtime';
import { FAMILIES, outwardOf } from './families';
import { passOver, type Observed } from './observed';
import type { Projector } from './projector';

/** How far a change of the index moves any row outward, and any row in another way. */
export interface Movement {
  outward: number;
  other: number;
}

const movementTask = defineTask(
  'index-movement',
  ({ observed, change }: { observed: Observed; change: Float64Array }, chunk): Movement => {
    const { outcome, bounds, family } = observed;
    const { binary } = FAMILIES[family];
    const most = { outward: 0, other: 0 };
    for (let i = bounds[chunk]; i < bounds[chunk + 1]; i++) {
      const size = Math.abs(change[i]);
      if (size <= most.outward && size <= most.other) continue;
      if (outwardOf(binary, outcome[i]) * change[i] > 0) most.outward = Math.max(most.outward, size);
      else most.other = Math.max(most.other, size);
    }
    return most;
  },
);

export async function movementOf(
  observed: Observed,
  change: Float64Array,
  runtime: Runtime,
): Promise<Movement> {
  const parts = await runtime.map(movementTask, { observed, change }, ...passOver(observed));
  const most = (key: keyof Movement): number => Math.max(...parts.map((part) => part[key]));
  return { outward: most('outward'), other: most('other') };
}

/** Under separation, Newton's steps come to be such a sum: the separated rows keep moving while the rest settle. */
export const suggestsSeparation = ({ outward, other }: Movement): boolean =>
  outward > 0.01 && other < 1e-3 * outward;

/** The weight of the rows on which the sum is expected to be zero. Any would do, and a large one is quickest. */
const HELD = 1e6;
const MAX_ROUNDS = 25;
/** As shares of the sum's largest value: below the first it is zero, and above the second it is not. */
const [ZERO, NOT_ZERO] = [1e-11, 1e-6];

/**
 * Correia, Guimarães and Zylkin's iterative rectifier: project, zero the fitted values that do not point outward, and
 * repeat. It starts from the step in the projector's `fitted`, which is nearly such a sum already. Returns the places
 * of the separated rows, or none if it finds no such sum. It spoils the projector's weights, target and fit.
 */
export async function separatedRows(
  observed: Observed,
  projector: Projector,
  runtime: Runtime,
): Promise<number[]> {
  const { weights, target, fitted } = projector;
  const { binary } = FAMILIES[observed.family];
  const reach = (i: number): number => outwardOf(binary, observed.outcome[i]) * fitted[i];
  const start = await movementOf(observed, fitted, runtime);
  for (let i = 0; i < weights.length; i++) weights[i] = reach(i) > 10 * start.other ? 1 : HELD;
  let last = start;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    for (let i = 0; i < target.length; i++)
      target[i] = reach(i) > (round ? 0 : 10 * start.other) ? fitted[i] : 0;
    await projector.project(0, round === 0);
    const found = await movementOf(observed, fitted, runtime);
    if (!(found.outward > 1e-3 * start.outward)) break;
    if (found.other <= ZERO * found.outward) {
      const rows: number[] = [];
      for (let i = 0; i < fitted.length; i++) if (reach(i) > NOT_ZERO * found.outward) rows.push(i);
      return rows;
    }
    // A slow fall means that the rows are not yet told apart well. A later step will be a better start.
    if (round > 1 && found.other / found.outward > (0.5 * last.other) / last.outward) break;
    last = found;
  }
  return [];
}
