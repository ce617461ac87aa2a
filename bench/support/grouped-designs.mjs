// Soale and Tsyawo's four main designs, written apart from the experiment's: a suite sees only the build's jobs.
import normalQuantile from '@stdlib/stats-base-dists-normal-quantile';
import { column, datasetOf, names } from './data.mjs';

/** `beta` takes j from 0, and p. */
export const DESIGNS = {
  CnS: { beta: (j, p) => 2 + (4 * j) / (p - 1), skewed: true },
  CaS1: { beta: (j, p) => normalQuantile((0.9 * j) / (p - 1) + 0.05, 0, 1), skewed: true },
  CaS2: { beta: (j) => 0.7 ** j, skewed: false },
  'D-S1': { beta: (j) => Number(j < 5), skewed: false },
};

export function drawDesign(name, rows, regressors, random) {
  const beta = names(regressors).map((_, j) => DESIGNS[name].beta(j, regressors));
  const x = [column(rows, random.normal)];
  while (x.length < regressors)
    x.push(column(rows, (row) => 0.5 * x.at(-1)[row] + Math.sqrt(0.75) * random.normal()));
  const shock = () => (DESIGNS[name].skewed ? (random.normal() ** 2 - 1) / Math.SQRT2 : random.normal());
  const y = column(rows, (row) =>
    x.reduce(
      (total, values, j) => total + beta[j] * values[row],
      shock() * Math.sqrt((1 + x[0][row] ** 2) / 2),
    ),
  );
  const dataset = datasetOf({ y, ...Object.fromEntries(names(regressors).map((term, j) => [term, x[j]])) });
  return { dataset, beta, spec: { formula: `y ~ x1..x${regressors}`, estimator: 'grouped' } };
}
