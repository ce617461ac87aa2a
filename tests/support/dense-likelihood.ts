// Poisson, logit and probit by their definitions, with a column for every dummy. Shares no code with the product.
import erfc from '@stdlib/math-base-special-erfc';
import { Matrix } from 'ml-matrix';
import { indices, leastNorm, total } from './dense';

const binaryDeviance = (y, mean) => -2 * Math.log(y ? mean : 1 - mean);
const logistic = (index) => 1 / (1 + Math.exp(-index));

export const DENSE_FAMILIES = {
  poisson: {
    mean: Math.exp,
    slope: Math.exp,
    variance: (mean) => mean,
    deviance: (y, mean) => 2 * ((y > 0 ? y * Math.log(y / mean) : 0) - (y - mean)),
  },
  logit: {
    mean: logistic,
    slope: (index) => logistic(index) * logistic(-index),
    variance: (mean) => mean * (1 - mean),
    deviance: binaryDeviance,
  },
  probit: {
    mean: (index) => erfc(-index / Math.SQRT2) / 2,
    slope: (index) => Math.exp((-index * index) / 2) / Math.sqrt(2 * Math.PI),
    variance: (mean) => mean * (1 - mean),
    deviance: binaryDeviance,
  },
};

/** The regressors' columns, after an intercept or before the effects' dummies. */
export function denseColumns(data, { regressors, effects = [] }) {
  const dummies = effects.flatMap((name) =>
    [...new Set(data[name])].map((level) => data[name].map((value) => Number(value === level))),
  );
  const constant = effects.length > 0 ? [] : [data.y.map(() => 1)];
  return [...constant, ...regressors.map((name) => data[name]), ...dummies];
}

/** Plain reweighted least squares. It gives the index, and the working regression's outcome and weights there. */
export function denseLikelihood(data, model) {
  const { mean, slope, variance } = DENSE_FAMILIES[model.family];
  const x = new Matrix(denseColumns(data, model)).transpose();
  const offset = data[model.offset] ?? data.y.map(() => 0);
  let index = data.y.map((y) => (model.family === 'poisson' ? Math.log(y + 0.5) : 0));
  for (let step = 0; step < 200; step++) {
    const v = index.map((at, i) => ((data[model.weights]?.[i] ?? 1) * slope(at) ** 2) / variance(mean(at)));
    const z = index.map((at, i) => at - offset[i] + (data.y[i] - mean(at)) / slope(at));
    const roots = v.map(Math.sqrt);
    const scaled = Matrix.columnVector(z).mulColumnVector(roots);
    const beta = leastNorm(x.clone().mulColumnVector(roots)).mmul(scaled);
    const next = x.mmul(beta).addColumnVector(offset).to1DArray();
    if (next.every((at, i) => Math.abs(at - index[i]) < 1e-11)) return { index, z, v, offset };
    index = next;
  }
  throw new Error('the dense fit did not converge');
}

/** The largest c'x with A x ≤ b and x ≥ 0, for b ≥ 0, by the simplex method with Bland's rule. */
function solveProgramme(a, b, c) {
  const table = [...a.map((row, i) => [...row, ...b.map((_, j) => Number(i === j)), b[i]])];
  const costs = [...c, ...b.map(() => 0), 0];
  const basis = b.map((_, i) => c.length + i);
  for (let enter; (enter = costs.slice(0, -1).findIndex((cost) => cost > 1e-9)) >= 0;) {
    const ratio = (i) => Math.round((1e9 * table[i].at(-1)) / table[i][enter]);
    const [leave] = indices(b.length)
      .filter((i) => table[i][enter] > 1e-9)
      .sort((i, j) => ratio(i) - ratio(j) || basis[i] - basis[j]);
    const pivot = (table[leave] = table[leave].map((value) => value / table[leave][enter]));
    for (const row of [...table, costs]) {
      const factor = row[enter];
      if (row !== pivot && factor !== 0) for (let j = 0; j < row.length; j++) row[j] -= factor * pivot[j];
    }
    basis[leave] = enter;
  }
  return c.map((_, j) => table[basis.indexOf(j)]?.at(-1) ?? 0);
}

/**
 * Whether each row is separated, by a linear programme: the most rows that a sum of the columns can move outward by 1,
 * while it moves none inward, nor any row with a positive count at all.
 */
export function separatedByProgramme(data, model) {
  const columns = denseColumns(data, model);
  const outward = data.y.map((y) => (y === 0 ? -1 : Number(model.family !== 'poisson')));
  const edge = indices(outward.length).filter((i) => outward[i] !== 0);
  const sumAt = (i, sign) => columns.flatMap((column) => [sign * column[i], -sign * column[i]]);
  const unit = (i) => edge.map((row) => Number(row === i));
  const constraints = outward.flatMap((sign, i) => [
    [[...sumAt(i, -(sign || 1)), ...unit(i)], 0],
    [[...sumAt(i, sign ? 0 : 1), ...unit(i)], Math.abs(sign)],
  ]);
  const solution = solveProgramme(
    constraints.map(([row]) => row),
    constraints.map(([, bound]) => bound),
    [...sumAt(0, 0), ...edge.map(() => 1)],
  ).slice(2 * columns.length);
  return outward.map((_, i) => solution[edge.indexOf(i)] > 0.5);
}

export const devianceOf = (data, { family, weights }, index) =>
  total(
    index.map((at, i) => {
      const { deviance, mean } = DENSE_FAMILIES[family];
      return (data[weights]?.[i] ?? 1) * deviance(data.y[i], mean(at));
    }),
  );

/** An outcome of the family with this index. */
export function drawOutcome(family, index, random) {
  const mean = DENSE_FAMILIES[family].mean(index);
  if (family !== 'poisson') return Number(random.uniform() < mean);
  let count = 0;
  for (let time = -Math.log(1 - random.uniform()); time < mean; time -= Math.log(1 - random.uniform()))
    count++;
  return count;
}
