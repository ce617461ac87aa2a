// The rows that a likelihood model cannot use, besides those that every model drops.
import type { Grouping } from '@compute/data/grouping';
import type { DropRule } from '@compute/model/sample/drop-rules';
import type { Column } from '@shared/data';
import { UserError } from '@shared/errors';
import type { Family } from './families';

function outOfRange({ name, binary }: Family, outcome: Column, row: number): UserError {
  const found = `${outcome.name} is ${outcome.values[row]} in row ${row + 1}`;
  return new UserError(
    'outcome-range',
    binary
      ? `A ${name} model needs an outcome of 0 or 1, but ${found}. Compute an indicator from it, or choose another estimator.`
      : `A Poisson model needs an outcome that is never negative, but ${found}. Leave such rows out of the sample, or use least squares.`,
  );
}

/** Refuses an outcome that is outside the family's range in a kept row, or the same in all of them. */
function requireSuitable(family: Family, outcome: Column, keep: Uint8Array): void {
  const { values, name } = outcome;
  const first = values[keep.indexOf(1)];
  let varies = first === undefined;
  for (let row = 0; row < keep.length; row++) {
    if (!keep[row]) continue;
    const value = values[row];
    if (family.binary ? value !== 0 && value !== 1 : value < 0) throw outOfRange(family, outcome, row);
    if (value !== first) varies = true;
  }
  if (varies) return;
  throw new UserError(
    'constant-outcome',
    `The outcome ${name} is ${first} in every row of this sample, so there is nothing to explain. Check the outcome and the sample.`,
  );
}

const [HAS_ZERO, HAS_POSITIVE] = [1, 2];

/** For each row, whether its outcome is zero or positive; nothing for a row that is out. */
function kindsOf(values: Float64Array, keep: Uint8Array): Uint8Array {
  const kinds = new Uint8Array(keep.length);
  for (let row = 0; row < keep.length; row++) kinds[row] = keep[row] << Number(values[row] > 0);
  return kinds;
}

function kindsByLevel({ codes, ids }: Grouping, kinds: Uint8Array): Uint8Array {
  const seen = new Uint8Array(ids.length);
  for (let row = 0; row < kinds.length; row++) seen[codes[row]] |= kinds[row];
  return seen;
}

function dropConstantLevels(effect: Grouping, kinds: Uint8Array, binary: boolean, keep: Uint8Array): number {
  const constant = kindsByLevel(effect, kinds).map((seen) =>
    Number(seen === HAS_ZERO || (binary && seen === HAS_POSITIVE)),
  );
  if (!constant.includes(1)) return 0;
  const { codes } = effect;
  let dropped = 0;
  for (let row = 0; row < keep.length; row++) {
    if (!keep[row] || !constant[codes[row]]) continue;
    keep[row] = kinds[row] = 0;
    dropped++;
  }
  return dropped;
}

/** `separated` holds the rows of the data that earlier fits have found to be so. */
export function likelihoodRules(family: Family, outcome: Column, separated: number[]): DropRule[] {
  let checked = false;
  const constantLevels: DropRule = {
    reason: 'constant-level',
    description: `in a level of a fixed effect where ${outcome.name} ${family.binary ? 'never varies' : 'is always 0'}`,
    drop(effects, keep) {
      if (!checked) requireSuitable(family, outcome, keep);
      checked = true;
      const kinds = kindsOf(outcome.values, keep);
      let dropped = 0;
      // Dropping zeros leaves no other Poisson level all zero, but a binary model's may become constant.
      for (let before = -1; before < 0 || (family.binary && dropped > before);) {
        before = dropped;
        for (const effect of effects) dropped += dropConstantLevels(effect, kinds, family.binary, keep);
      }
      return dropped;
    },
  };
  const separation: DropRule = {
    reason: 'separated',
    description: `separated: the model predicts ${outcome.name} there perfectly`,
    drop(_, keep) {
      const kept = separated.filter((row) => keep[row]);
      for (const row of kept) keep[row] = 0;
      return kept.length;
    },
  };
  return [constantLevels, separation];
}
