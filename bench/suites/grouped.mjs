// The time of the default grouped fit with its standard errors, on Soale and Tsyawo's design CnS.
import { column, datasetOf, names, randomOf } from '../support/data.mjs';
import { estimate, timed } from '../support/jobs.mjs';

function simulate(rows, regressors) {
  const random = randomOf(1);
  const x = [column(rows, random.normal)];
  while (x.length < regressors)
    x.push(column(rows, (row) => 0.5 * x.at(-1)[row] + Math.sqrt(0.75) * random.normal()));
  const error = (row) => ((random.normal() ** 2 - 1) / 2) * Math.sqrt(1 + x[0][row] ** 2);
  const y = column(rows, (row) =>
    x.reduce((total, values, j) => total + (2 + (4 * j) / (regressors - 1)) * values[row], error(row)),
  );
  return datasetOf({ y, ...Object.fromEntries(names(regressors).map((name, j) => [name, x[j]])) });
}

for (const [rows, regressors, runs] of [
  [400, 150, 5],
  [5000, 1000, 1],
]) {
  const dataset = simulate(rows, regressors);
  const spec = { formula: `y ~ x1..x${regressors}`, estimator: 'grouped' };
  const { seconds, first } = await timed(() => estimate(dataset, spec), runs);
  console.log(
    `${rows} rows, ${regressors} regressors: ${seconds.toFixed(2)} s (first run ${first.toFixed(2)} s)`,
  );
}
