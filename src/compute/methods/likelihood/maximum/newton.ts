// Newton's method on the index itself, so that the fixed effects are never estimated one by one.
import { sum } from '@compute/numerics/linalg/matrix';
import { defineTask, type Runtime } from '@compute/numerics/runtime';
import { FAMILIES, LEAST_WEIGHT } from './families';
import { passOver, type Observed } from './observed';
import type { Projector } from './projector';
import { movementOf, separatedRows, suggestsSeparation } from './separation';

const SETTLED = 1e-9;
/** Steps this small that no longer shrink are rounding error. */
const NOISE = 1e-7;
const MAX_STEPS = 200;
const MAX_HALVINGS = 40;
/** After a step below this, the weights have moved too little for the regressors to need absorbing again. */
const SMALL_STEP = 0.01;

interface MoveInput extends Pick<Projector, 'weights' | 'target' | 'fitted'> {
  observed: Observed;
  index: Float64Array;
  /** The share of the step in `fitted` to add to the index first. */
  share: number;
}

/** Gives the loss and the size of its terms, and sets the weights and the target of the next step's regression. */
const moveTask = defineTask('move-index', (input: MoveInput, chunk) => {
  const { observed, index, share, weights, target, fitted } = input;
  const { outcome, bounds, weights: given } = observed;
  const family = FAMILIES[observed.family];
  const terms = { loss: 0.5, score: 0.5, curvature: 0.5 };
  const sums = { loss: 0, size: 0 };
  for (let i = bounds[chunk]; i < bounds[chunk + 1]; i++) {
    if (share !== 0) index[i] += share * fitted[i];
    family.assess(outcome[i], index[i], terms);
    const weight = given ? given[i] : 1;
    const curvature = Math.max(terms.curvature, LEAST_WEIGHT);
    weights[i] = weight * curvature;
    target[i] = terms.score / curvature;
    sums.loss += weight * terms.loss;
    sums.size += weight * Math.abs(terms.loss);
  }
  return sums;
});

export type Ending = { settled: boolean; separated?: undefined } | { separated: number[] };

/**
 * Moves `index`, which must be the offset plus a sum of regressors and effects, to the maximum of the likelihood. It
 * first tries the step in the projector's `fitted`. If there is no maximum, it gives the places of separated rows.
 */
export async function maximise(
  observed: Observed,
  index: Float64Array,
  projector: Projector,
  runtime: Runtime,
): Promise<Ending> {
  const { weights, target, fitted } = projector;
  let current = 0;

  async function move(share: number): Promise<boolean> {
    const input = { observed, index, share, weights, target, fitted };
    const parts = await runtime.map(moveTask, input, ...passOver(observed));
    const loss = sum(parts.map((part) => part.loss));
    const rounding = 1e-12 * sum(parts.map((part) => part.size));
    const accepted = Number.isFinite(loss) && (share === 0 || loss <= current + rounding);
    if (accepted) current = loss;
    return accepted;
  }

  /** Takes the step, halved for as long as the deviance rises. */
  async function advance(length: number): Promise<void> {
    // Going far and coming back would cost the index its digits.
    let share = Math.min(1, 1000 / length);
    if (await move(share)) return;
    for (let halving = 0; halving < MAX_HALVINGS; halving++) if (await move(-(share /= 2))) return;
  }

  const first = await movementOf(observed, fitted, runtime);
  let last = Math.max(first.outward, first.other);
  if (!(await move(0))) return { settled: false };
  await advance(last);
  for (let step = 0; step < MAX_STEPS; step++) {
    await projector.project(Math.min(1e-3, last ** 2), step === 0 || last > SMALL_STEP);
    const movement = await movementOf(observed, fitted, runtime);
    const length = Math.max(movement.outward, movement.other);
    if (!Number.isFinite(length)) break;
    await advance(length);
    // The next step would be no more than this one times the rate at which they shrink.
    const next = length * Math.min(1, length / last);
    if (length === 0 || (length < 1e-5 && next < SETTLED) || (length < NOISE && length > last / 2))
      return { settled: true };
    last = length;
    if (!suggestsSeparation(movement)) continue;
    const separated = await separatedRows(observed, projector, runtime);
    if (separated.length > 0) return { separated };
    await move(0);
  }
  return { settled: false };
}
