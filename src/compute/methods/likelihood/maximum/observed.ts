import type { Design } from '@compute/model/design/design';
import { gather } from '@compute/numerics/buffers';
import { rowChunks } from '@compute/numerics/chunks';
import type { FamilyName } from '../names';
import { rawColumn } from '@compute/regression/columns';

/** What a likelihood depends on besides the index, on the sample's rows. Any thread can be given it. */
export interface Observed {
  family: FamilyName;
  outcome: Float64Array;
  offset: Float64Array | null;
  /** The user's weights w, as opposed to the working weights v. */
  weights: Float64Array | null;
  /** The chunks in which passes over the rows are made. */
  bounds: number[];
}

export const observedOf = (
  family: FamilyName,
  { sample, outcome }: Design,
  offset?: Float64Array,
): Observed => ({
  family,
  outcome: rawColumn(outcome.ingredients, sample.rows),
  offset: offset ? gather(offset, sample.rows) : null,
  weights: sample.weights,
  bounds: rowChunks(sample.rows.length),
});

export const FITTING = 'Maximising the likelihood';

/** The count and options of a pass with a few exponentials or logarithms in each row. */
export const passOver = ({ bounds, outcome }: Observed, stage = FITTING) =>
  [bounds.length - 1, { stage, work: 50 * outcome.length }] as const;

/** The weighted mean of the outcome, and the total weight. */
export function outcomeMean({ outcome, weights }: Observed): { mean: number; weight: number } {
  let [total, weight] = [0, 0];
  for (let i = 0; i < outcome.length; i++) {
    total += weights ? weights[i] * outcome[i] : outcome[i];
    weight += weights ? weights[i] : 1;
  }
  return { mean: total / weight, weight };
}
