// Where the iterations start: at an index that is the offset plus a sum of the model's constant and effects.
import { hasDummies } from '@compute/data/level-basis';
import type { Design } from '@compute/model/design/design';
import type { Effect } from '@compute/model/sample/sample';
import { sharedDoubles } from '@compute/numerics/buffers';
import { FAMILIES } from './families';
import { bestConstant } from './figures';
import type { Observed } from './observed';

/** Each level's total outcome over its total mean. */
function ratiosOf({ codes, ids }: Effect, { outcome, weights }: Observed, means: Float64Array): Float64Array {
  const [observed, fitted] = [new Float64Array(ids.length), new Float64Array(ids.length)];
  for (let i = 0; i < codes.length; i++) {
    const weight = weights ? weights[i] : 1;
    observed[codes[i]] += weight * outcome[i];
    fitted[codes[i]] += weight * means[i];
  }
  return observed.map((total, level) => (total / fitted[level] < Infinity && total / fitted[level]) || 1);
}

/**
 * Given the rest, a Poisson effect has a closed form. Newton's method would lower a level's index by at most 1 in a
 * step, and so be slow where the levels differ by orders of magnitude.
 */
function matchTotals(effects: Effect[], observed: Observed, index: Float64Array, means: Float64Array): void {
  if (observed.offset) for (let i = 0; i < index.length; i++) means[i] = Math.exp(index[i]);
  else means.fill(Math.exp(index[0]));
  for (const effect of effects) {
    const ratios = ratiosOf(effect, observed, means);
    const shifts = ratios.map(Math.log);
    const { codes } = effect;
    for (let i = 0; i < codes.length; i++) {
      means[i] *= ratios[codes[i]];
      index[i] += shifts[codes[i]];
    }
  }
}

/** `scratch` is as long as the sample. */
export function startingIndex(
  { sample, hasConstant }: Design,
  observed: Observed,
  scratch: Float64Array,
): Float64Array {
  const { offset, family } = observed;
  const index = sharedDoubles(sample.rows.length).fill(hasConstant ? bestConstant(observed) : 0);
  for (let i = 0; offset && i < index.length; i++) index[i] += offset[i];
  const effects = sample.effects.filter(hasDummies);
  if (!FAMILIES[family].binary && effects.length > 0) matchTotals(effects, observed, index, scratch);
  return index;
}
