// Re-estimates the fixed effects without one cluster, for when they have too many levels for dense algebra.
import { levelWeights, type Grouping } from '@compute/data/grouping';
import { hasDummies, hasSlopes, weightedBasis, type SlopedGrouping } from '@compute/data/level-basis';
import { conjugateGradients } from '@compute/numerics/linalg/conjugate-gradients';
import { dot, fromRows, rowsOf, type Matrix } from '@compute/numerics/linalg/matrix';
import { createRandom } from '@compute/numerics/random';
import { UserError } from '@shared/errors';
import { absorb, prepareAbsorber } from './absorb';
import { ConnectedSets } from './connected-sets';
import { levelsOf } from './layout';

export interface RefitSource {
  effects: SlopedGrouping[];
  weights: Float64Array | null;
}

/**
 * Fits the effects to all rows but those from `start` up to `end`, and returns the error in predicting each column on
 * the rows left out, less any part that only those rows could identify. The columns are residuals of the full fit, so
 * the iterations start near the solution. `complete` is false if some of the unidentified part could not be removed,
 * which can happen with three or more effects, or with varying slopes.
 */
export function predictionErrors(
  { effects, weights }: RefitSource,
  columns: Float64Array[],
  start: number,
  end: number,
): { errors: Matrix; complete: boolean } {
  const rows = columns[0].length;
  const roots = weights ? weights.map(Math.sqrt) : new Float64Array(rows).fill(1);
  const remaining = roots.map((root) => root * root).fill(0, start, end);
  const absorber = prepareAbsorber(effects, remaining);
  const probe = effects.length > 2 || effects.some(hasSlopes) ? [randomEffect(effects, roots)] : [];
  const errors = fromRows(
    [...columns, ...probe].map((column) => {
      const values = column.map((value, i) => value / roots[i]);
      if (absorber && !absorb(absorber, values, dot(column, column))) {
        throw new UserError(
          'not-converged',
          'The fixed effects did not converge in a refit. Remove one of them, or use cr1 standard errors.',
        );
      }
      return values.slice(start, end).map((value, i) => value * roots[start + i]);
    }),
  );
  const free = freeDirections(effects.filter(hasDummies), start, end);
  for (const effect of effects.filter(hasSlopes)) addFreeSlopes(free, effect, remaining, start, end);
  const vectors = rowsOf(errors);
  const converged = vectors
    .map((error) => projectOutFree(error, free, roots.subarray(start, end)))
    .every(Boolean);
  // The probe is a sum of random fixed effects, so it is predicted exactly unless an unidentified part remains.
  const leftOver = vectors
    .slice(columns.length)
    .some((error) => dot(error, error) > 1e-14 * dot(probe[0], probe[0]));
  return { errors: fromRows(vectors.slice(0, columns.length)), complete: converged && !leftOver };
}

function randomEffect(effects: SlopedGrouping[], roots: Float64Array): Float64Array {
  const random = createRandom(1);
  const sets = effects.flatMap((effect) => levelsOf(effect, null));
  const draws = sets.map(({ count }) => new Float64Array(count).map(() => random.normal()));
  return roots.map(
    (root, i) =>
      root * sets.reduce((total, { codes, values }, e) => total + draws[e][codes[i]] * (values?.[i] ?? 1), 0),
  );
}

/** Sparse columns: row i has +1 in column plus[p][i] and −1 in column minus[p][i], for each pair p. */
interface FreeDirections {
  plus: Int32Array[];
  minus: Int32Array[];
  /** Further columns, for slopes: row i has values[i] in column columns[i]. */
  valued: { columns: Int32Array; values: Float64Array }[];
  size: number;
}

/**
 * In a connected set of the graph that two effects form on the other rows, a constant can move from one effect
 * to the other unnoticed. Each such set is a direction that only the deleted rows identify.
 */
function freeDirections(effects: Grouping[], start: number, end: number): FreeDirections {
  const free: FreeDirections = { plus: [], minus: [], valued: [], size: 0 };
  effects.forEach((a, index) => {
    for (const b of effects.slice(index + 1)) {
      const sets = connectedSets(a, b, start, end);
      const numbers = new Map<number, number>();
      const numberOf = (node: number): number => {
        const root = sets.find(node);
        if (!numbers.has(root)) numbers.set(root, free.size++);
        return numbers.get(root) ?? 0;
      };
      free.plus.push(a.codes.slice(start, end).map(numberOf));
      free.minus.push(b.codes.slice(start, end).map((code) => numberOf(a.ids.length + code)));
    }
  });
  return free;
}

/** Within a level, what the remaining rows leave of a column is a direction that only the deleted rows identify. */
function addFreeSlopes(
  free: FreeDirections,
  effect: SlopedGrouping,
  remaining: Float64Array,
  start: number,
  end: number,
): void {
  const codes = effect.codes.slice(start, end);
  const add = (valueAt: (level: number, row: number) => number): void => {
    const numbers = new Map([...new Set(codes)].map((level) => [level, free.size++]));
    const values = Float64Array.from(codes, (level, i) => valueAt(level, start + i));
    free.valued.push({ columns: codes.map((level) => numbers.get(level) ?? 0), values });
  };
  const totals = levelWeights(effect, remaining);
  if (hasDummies(effect)) add((level) => Number(totals[level] === 0));
  // The columns have length one, so a tiny remainder is rounding.
  weightedBasis(effect, remaining, (left, scales) =>
    add((level, row) => (scales[level] === 0 && Math.abs(left[row]) > 1e-12 ? left[row] : 0)),
  );
}

function connectedSets(a: Grouping, b: Grouping, skipFrom: number, skipTo: number): ConnectedSets {
  const sets = new ConnectedSets(a.ids.length + b.ids.length);
  for (let i = 0; i < a.codes.length; i++)
    if (i < skipFrom || i >= skipTo) sets.join(a.codes[i], a.ids.length + b.codes[i]);
  return sets;
}

function projectOutFree(
  error: Float64Array,
  { plus, minus, valued, size }: FreeDirections,
  roots: Float64Array,
): boolean {
  const fitted = (x: Float64Array): Float64Array =>
    roots.map(
      (root, i) =>
        root *
        (plus.reduce((total, columns, p) => total + x[columns[i]] - x[minus[p][i]], 0) +
          valued.reduce((total, { columns, values }) => total + values[i] * x[columns[i]], 0)),
    );
  const addSums = (values: Float64Array, out: Float64Array, sign: number): Float64Array => {
    plus.forEach((columns, p) =>
      columns.forEach((column, i) => {
        if (column === minus[p][i]) return;
        out[column] += roots[i] * values[i];
        out[minus[p][i]] += sign * roots[i] * values[i];
      }),
    );
    // With a sign of +1 and the roots as values, every entry is squared, which gives the diagonal.
    for (const { columns, values: entries } of valued)
      columns.forEach(
        (column, i) => (out[column] += roots[i] * values[i] * entries[i] ** (sign > 0 ? 2 : 1)),
      );
    return out;
  };
  const preconditioner = addSums(roots, new Float64Array(size), 1).map((weight) =>
    weight > 0 ? 1 / weight : 0,
  );
  const apply = (x: Float64Array, out: Float64Array): void => void addSums(fitted(x), out, -1);
  const { solution, converged } = conjugateGradients(
    { apply, preconditioner },
    addSums(error, new Float64Array(size), -1),
    1e-24 * dot(error, error),
  );
  fitted(solution).forEach((value, i) => (error[i] -= value));
  return converged;
}
