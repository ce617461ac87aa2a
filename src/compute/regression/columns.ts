// Builds design columns on the sample's rows: centred, cleared of the fixed effects, and scaled by √w.
import type { Ingredient, Regressor } from '@compute/model/design/regressors';
import { placesOf } from '@compute/model/sample/arrange';
import type { Sample } from '@compute/model/sample/sample';
import { gather, sharedDoubles } from '@compute/numerics/buffers';
import { defineTask, type Runtime } from '@compute/numerics/runtime';
import { UserError } from '@shared/errors';
import { absorb, type Absorber } from './fixed-effects/absorb';

export interface DesignColumn {
  values: Float64Array;
  /** The weighted mean, whether or not it was subtracted. */
  mean: number;
  /** The weighted sum of squares about the mean, before any effect was removed. */
  centredSquares: number;
  /** The column counts as collinear if no more than this sum of squares is left once the others are removed. */
  negligible: number;
  converged: boolean;
}

interface ColumnInput extends Pick<Sample, 'rows' | 'weights'> {
  recipes: Ingredient[][];
  places: Int32Array | null;
  centre: boolean;
  absorber: Absorber | null;
  /** For each column, as in `absorb`. */
  reductions?: number[];
}

export type Absorbing = Pick<ColumnInput, 'absorber' | 'reductions'>;

/** Null where the sample has too few of the data's rows for a pass over all of them to save time. */
export const placesIn = ({ rows, account }: Sample): Int32Array | null =>
  2 * rows.length < account.total ? null : placesOf(rows, account.total);

function scatter(
  values: Float64Array,
  places: Int32Array,
  column: Float64Array,
  start: number,
  end: number,
): void {
  for (let row = start; row < end; row++) if (places[row] > 0) column[places[row] - 1] = values[row];
}

/** Writes one of `parts` of the product of the ingredients on the given rows. */
export function fillColumn(
  column: Float64Array,
  ingredients: Ingredient[],
  rows: Int32Array,
  places: Int32Array | null,
  [part, parts] = [0, 1],
): void {
  const boundsIn = (length: number) =>
    [Math.floor((part * length) / parts), Math.floor(((part + 1) * length) / parts)] as const;
  const [first] = ingredients;
  const isPlain = ingredients.length === 1 && 'power' in first && first.power === 1 && !first.origin;
  if (isPlain && places) return scatter(first.values, places, column, ...boundsIn(places.length));
  const [own, ownRows] = [column.subarray(...boundsIn(rows.length)), rows.subarray(...boundsIn(rows.length))];
  if (isPlain) return void gather(first.values, ownRows, own);
  own.fill(1);
  for (const ingredient of ingredients) multiplyBy(own, ingredient, ownRows);
}

/** The product of the ingredients on the given rows. */
export function rawColumn(
  ingredients: Ingredient[],
  rows: Int32Array,
  places: Int32Array | null = null,
): Float64Array {
  const column = sharedDoubles(rows.length);
  fillColumn(column, ingredients, rows, places);
  return column;
}

function multiplyBy(column: Float64Array, ingredient: Ingredient, rows: Int32Array): void {
  const { values } = ingredient;
  if ('equals' in ingredient) {
    const { equals } = ingredient;
    for (let i = 0; i < rows.length; i++) if (values[rows[i]] !== equals) column[i] = 0;
    return;
  }
  const { power, origin = 0 } = ingredient;
  for (let i = 0; i < rows.length; i++) {
    const value = values[rows[i]] - origin;
    for (let times = 0; times < power; times++) column[i] *= value;
  }
}

// Each of these loops is a function of its own, for the sake of a first fit: see docs/architecture.md.

function sumAbout(values: Float64Array, origin: number): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i] - origin;
  return total;
}

function weightedSumAbout(values: Float64Array, weights: Float64Array, origin: number): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += weights[i] * (values[i] - origin);
  return total;
}

function centreAndSquare(values: Float64Array, mean: number): number {
  let squares = 0;
  for (let i = 0; i < values.length; i++) {
    const deviation = (values[i] -= mean);
    squares += deviation * deviation;
  }
  return squares;
}

function weightedSquares(
  values: Float64Array,
  weights: Float64Array | null,
  mean: number,
  subtract: boolean,
): number {
  let squares = 0;
  for (let i = 0; i < values.length; i++) {
    const deviation = values[i] - mean;
    squares += (weights ? weights[i] : 1) * deviation * deviation;
    if (subtract) values[i] = deviation;
  }
  return squares;
}

/** Sums are taken about the first value, so that a large mean costs no digits. */
export function meanOf(values: Float64Array, weights: Float64Array | null): { mean: number; weight: number } {
  const origin = values[0];
  const weight = weights ? sumAbout(weights, 0) : values.length;
  const total = weights ? weightedSumAbout(values, weights, origin) : sumAbout(values, origin);
  return { mean: origin + total / weight, weight };
}

export const squaresAbout = (
  values: Float64Array,
  weights: Float64Array | null,
  mean: number,
  subtract: boolean,
): number =>
  subtract && !weights ? centreAndSquare(values, mean) : weightedSquares(values, weights, mean, subtract);

export function scaleByWeights(values: Float64Array, weights: Float64Array | null): void {
  if (weights) for (let i = 0; i < values.length; i++) values[i] *= Math.sqrt(weights[i]);
}

/** The second bound is the rounding noise of a column that is constant in all but its last digits. */
export const negligibleOf = (squares: number, weight: number, mean: number): number =>
  Math.max(1e-10 * squares, 1e-27 * weight * mean * mean);

const columnTask = defineTask(
  'design-column',
  ({ recipes, rows, places, weights, centre, absorber, reductions }: ColumnInput, index): DesignColumn => {
    const values = rawColumn(recipes[index], rows, places);
    const { mean, weight } = meanOf(values, weights);
    const centred = centre && recipes[index].length > 0;
    const centredSquares = squaresAbout(values, weights, mean, centred);
    // Slopes alone hold no constant, and so may be absorbed from a column that has kept its mean.
    const squares = absorber && !centred ? centredSquares + weight * mean * mean : centredSquares;
    const converged =
      absorber && Number.isFinite(centredSquares)
        ? absorb(absorber, values, squares, reductions?.[index])
        : true;
    scaleByWeights(values, weights);
    const negligible = negligibleOf(squares, weight, mean);
    return { values, mean, centredSquares, negligible, converged };
  },
);

/** With `centre`, every column but the intercept loses its mean. */
export async function buildColumns(
  regressors: Regressor[],
  sample: Sample,
  options: Pick<ColumnInput, 'centre'> & Absorbing,
  runtime: Runtime,
): Promise<DesignColumn[]> {
  const { rows, weights } = sample;
  const { absorber } = options;
  const recipes = regressors.map(({ ingredients }) => ingredients);
  const stage = absorber ? 'Absorbing fixed effects' : 'Building the design';
  const work = rows.length * recipes.length * (absorber ? 20 : 5);
  const columns = await runtime.map(
    columnTask,
    { recipes, rows, places: recipes.length < 3 ? null : placesIn(sample), weights, ...options },
    recipes.length,
    { stage, work },
  );
  return withoutOverflow(columns, regressors);
}

export function withoutOverflow(columns: DesignColumn[], regressors: Regressor[]): DesignColumn[] {
  const extreme = columns.findIndex(({ centredSquares }) => !(centredSquares < 1e290));
  if (extreme >= 0) {
    throw new UserError(
      'overflow',
      `${regressors[extreme].term} has values too large to square. Divide it by a constant, or lower its power.`,
    );
  }
  return columns;
}
