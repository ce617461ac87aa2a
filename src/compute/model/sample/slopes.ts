// Builds the basis of an effect's varying slopes on the sample's rows.
import { evaluateExpression } from '@compute/data/expression/evaluate';
import type { Grouping } from '@compute/data/grouping';
import { orthonormaliseLevels, type LevelBasis } from '@compute/data/level-basis';
import { gather, sharedDoubles } from '@compute/numerics/buffers';
import { RANK_TOLERANCE } from '@compute/numerics/linalg/semidefinite';
import type { Column, Dataset } from '@shared/data';
import { UserError } from '@shared/errors';
import { monomialReader } from '../design/monomials';
import { plainRegressor } from '../design/regressors';
import { inBrackets, type WrittenEffect } from '../formula/effects';
import type { Effect } from './sample';

export interface Slopes extends LevelBasis {
  /** The grouping's name, without the brackets. */
  by: string;
  /** On the data's rows, as they were written. */
  variables: Column[];
}

/** The variables of an effect's slopes. One that is among `known` is not computed again. */
export function slopeVariables(dataset: Dataset, { slopes }: WrittenEffect, known: Column[]): Column[] {
  const computed = known.filter((column) => !dataset.columns.includes(column));
  return slopes.map((slope) => {
    const column = computed.find(({ name }) => name === slope) ?? evaluateExpression(slope, dataset);
    if (column.type !== 'text') return column;
    throw new UserError(
      'text-term',
      `${column.name} is text, so it has no slope. For an effect of each pair of levels, combine the two with ^.`,
    );
  });
}

/** A product of powers of variables. */
type Powers = Map<Float64Array, number>;

const degreeOf = (powers: Powers): number => [...powers.values()].reduce((sum, power) => sum + power, 0);

/** Whether every product that divides this one is among `all`, so that its variables may be measured from any origin. */
function hasLowerTerms(powers: Powers, all: Powers[]): boolean {
  const degree = degreeOf(powers);
  const lowered = (variable: Float64Array) => (other: Powers) =>
    degreeOf(other) === degree - 1 &&
    [...powers].every(([values, power]) => (other.get(values) ?? 0) === power - Number(values === variable));
  return (
    degree === 1 ||
    [...powers.keys()].every((variable) => {
      const lower = all.find(lowered(variable));
      return lower !== undefined && hasLowerTerms(lower, all);
    })
  );
}

/** Differences this small, as a share of the value, are rounding in a variable that is constant within the level. */
const ROUNDING = 4 * Number.EPSILON;

/** Multiplies `column` by a power of the variable, measured in each level from its value in the level's first row. */
function multiplyCentred(
  column: Float64Array,
  [values, power]: [Float64Array, number],
  { codes, ids }: Grouping,
  rows: Int32Array,
): void {
  const origins = new Float64Array(ids.length);
  for (let i = rows.length - 1; i >= 0; i--) origins[codes[i]] = values[rows[i]];
  for (let i = 0; i < rows.length; i++) {
    const origin = origins[codes[i]];
    const value = values[rows[i]] - origin;
    if (Math.abs(value) <= ROUNDING * Math.abs(origin)) column[i] = 0;
    else for (let times = 0; times < power; times++) column[i] *= value;
  }
}

function largestIn(column: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < column.length; i++) largest = Math.max(largest, Math.abs(column[i]));
  return largest;
}

/** With a constant, `year` and `year − 2000` give the same columns, in powers too. */
function slopeBasis(
  dataset: Dataset,
  grouping: Grouping,
  rows: Int32Array,
  { variables, constant }: Pick<Slopes, 'variables' | 'constant'>,
): Float64Array[] {
  const read = monomialReader({ dataset, columns: variables, sample: { rows } });
  const products = variables.map((variable): Powers => {
    const { parts } = read(plainRegressor(variable));
    return new Map(parts.flatMap((part) => ('power' in part ? [[part.values, part.power]] : [])));
  });
  const columns = variables.map(({ name, values }, place) => {
    const powers = products[place];
    const product = hasLowerTerms(powers, products) ? powers : new Map([[values, 1]]);
    const column = constant ? sharedDoubles(rows.length).fill(1) : gather(values, rows);
    if (constant) for (const factor of product) multiplyCentred(column, factor, grouping, rows);
    if (largestIn(column) < 1e140) return column;
    throw new UserError(
      'overflow',
      `${name} has values too large to square. Divide it by a constant, or lower its power.`,
    );
  });
  orthonormaliseLevels(grouping, { constant, columns }, null, RANK_TOLERANCE);
  return columns;
}

/** The effect on the sample's rows, with any slopes that it was written with. */
export function withSlopes(
  effect: Effect,
  written: WrittenEffect,
  variables: Column[],
  dataset: Dataset,
  rows: Int32Array,
): Effect {
  if (variables.length === 0) return effect;
  const { constant } = written;
  const columns = slopeBasis(dataset, effect, rows, { variables, constant });
  const slopes = { by: effect.name, variables, constant, columns };
  return { ...effect, name: effect.name + inBrackets(written), slopes };
}
