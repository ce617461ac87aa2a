// Builds design columns on the sample's rows: centred, cleared of the fixed effects, and scaled by √w.
import type { Ingredient, Regressor } from '@compute/model/design/regressors';
import type { Sample } from '@compute/model/sample/sample';
import { sharedDoubles, sharedIntegers, gather } from '@compute/numerics/buffers';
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
}

/**
 * For each row of the data, its position in the sample plus one, or zero if it is not in the sample. Reading a column
 * in the data's order and writing each value to its position is several times faster than reading it in the sample's
 * order. Returns null where the columns or the sample's rows are too few for that to save time.
 */
function placesOf({ rows, account }: Sample, columns: number): Int32Array | null {
  if (columns < 3 || 2 * rows.length < account.total) return null;
  const places = sharedIntegers(account.total);
  for (let i = 0; i < rows.length; i++) places[rows[i]] = i + 1;
  return places;
}

function scatter(values: Float64Array, places: Int32Array, column: Float64Array): Float64Array {
  for (let row = 0; row < places.length; row++) if (places[row] > 0) column[places[row] - 1] = values[row];
  return column;
}

/** The product of the ingredients on the given rows. */
export function rawColumn(
  ingredients: Ingredient[],
  rows: Int32Array,
  places: Int32Array | null = null,
): Float64Array {
  const [first] = ingredients;
  if (ingredients.length === 1 && 'power' in first && first.power === 1 && !first.origin) {
    return places ? scatter(first.values, places, sharedDoubles(rows.length)) : gather(first.values, rows);
  }
  const column = sharedDoubles(rows.length);
  column.fill(1);
  for (const ingredient of ingredients) multiplyBy(column, ingredient, rows);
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

/** Sums are taken about the first value, so that a large mean costs no digits. */
function meanOf(values: Float64Array, weights: Float64Array | null): { mean: number; weight: number } {
  const origin = values[0];
  let total = 0;
  let weight = weights ? 0 : values.length;
  if (!weights) for (let i = 0; i < values.length; i++) total += values[i] - origin;
  else {
    for (let i = 0; i < values.length; i++) {
      total += weights[i] * (values[i] - origin);
      weight += weights[i];
    }
  }
  return { mean: origin + total / weight, weight };
}

function squaresAbout(
  values: Float64Array,
  weights: Float64Array | null,
  mean: number,
  subtract: boolean,
): number {
  let squares = 0;
  if (subtract && !weights) {
    for (let i = 0; i < values.length; i++) {
      const deviation = (values[i] -= mean);
      squares += deviation * deviation;
    }
    return squares;
  }
  for (let i = 0; i < values.length; i++) {
    const deviation = values[i] - mean;
    squares += (weights ? weights[i] : 1) * deviation * deviation;
    if (subtract) values[i] = deviation;
  }
  return squares;
}

export function scaleByWeights(values: Float64Array, weights: Float64Array | null): void {
  if (weights) for (let i = 0; i < values.length; i++) values[i] *= Math.sqrt(weights[i]);
}

const columnTask = defineTask(
  'design-column',
  ({ recipes, rows, places, weights, centre, absorber }: ColumnInput, index): DesignColumn => {
    const values = rawColumn(recipes[index], rows, places);
    const { mean, weight } = meanOf(values, weights);
    const centred = centre && recipes[index].length > 0;
    const centredSquares = squaresAbout(values, weights, mean, centred);
    // Slopes alone hold no constant, and so may be absorbed from a column that has kept its mean.
    const squares = absorber && !centred ? centredSquares + weight * mean * mean : centredSquares;
    const converged = absorber && Number.isFinite(centredSquares) ? absorb(absorber, values, squares) : true;
    scaleByWeights(values, weights);
    // The second bound is the rounding noise of a column that is constant in all but its last digits.
    const negligible = Math.max(1e-10 * squares, 1e-27 * weight * mean * mean);
    return { values, mean, centredSquares, negligible, converged };
  },
);

/** With `centre`, every column but the intercept loses its mean. */
export async function buildColumns(
  regressors: Regressor[],
  sample: Sample,
  { centre, absorber }: Pick<ColumnInput, 'centre' | 'absorber'>,
  runtime: Runtime,
): Promise<DesignColumn[]> {
  const { rows, weights } = sample;
  const recipes = regressors.map(({ ingredients }) => ingredients);
  const stage = absorber ? 'Absorbing fixed effects' : 'Building the design';
  const work = rows.length * recipes.length * (absorber ? 20 : 5);
  const columns = await runtime.map(
    columnTask,
    { recipes, rows, places: placesOf(sample, recipes.length), weights, centre, absorber },
    recipes.length,
    { stage, work },
  );
  const extreme = columns.findIndex(({ centredSquares }) => !(centredSquares < 1e290));
  if (extreme >= 0) {
    throw new UserError(
      'overflow',
      `${regressors[extreme].term} has values too large to square. Divide it by a constant, or lower its power.`,
    );
  }
  return columns;
}
