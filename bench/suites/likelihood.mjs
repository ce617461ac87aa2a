// Poisson's first fit against that of fixest's fepois with ordinary clustered errors.
import { column, names, randomOf, withRegression } from '../support/data.mjs';
import { firstFits } from '../support/first-fit.mjs';

/** By counting arrivals, or for a large mean from the normal curve. */
function drawCount(mean, random) {
  if (mean > 50) return Math.max(0, Math.round(mean + Math.sqrt(mean) * random.normal()));
  let count = 0;
  for (let time = -Math.log(random.uniform()); time < mean; time -= Math.log(random.uniform())) count++;
  return count;
}

function counts() {
  const random = randomOf(1);
  const ids = { g: column(1e6, () => random.integer(1000)), t: column(1e6, () => random.integer(50)) };
  const data = withRegression(ids, 5, random);
  data.y.forEach((index, row) => (data.y[row] = drawCount(Math.exp(0.7 * index), random)));
  return data;
}

/** 200 countries for 25 years. Flows span many orders of magnitude, and many are zero. */
function tradeFlows() {
  const random = randomOf(1);
  const exporter = column(1e6, (row) => Math.floor(row / 5000));
  const importer = column(1e6, (row) => Math.floor(row / 25) % 200);
  const year = column(1e6, (row) => row % 25);
  const pair = column(1e6, (row) => Math.floor(row / 25));
  const [size, exports, imports, ties] = [200, 5000, 5000, 40_000].map((count) =>
    column(count, random.normal),
  );
  const agreed = column(40_000, (each) => 30 - 8 * ties[each] + 12 * random.normal());
  const x1 = column(1e6, (row) => Number(year[row] >= agreed[pair[row]]));
  const x2 = column(1e6, random.normal);
  const y = column(1e6, (row) => {
    const [from, to] = [exporter[row], importer[row]];
    const shocks = 0.3 * (exports[25 * from + year[row]] + imports[25 * to + year[row]] + random.normal());
    const index =
      2 + 1.5 * (size[from] + size[to]) + ties[pair[row]] + shocks + 0.3 * x1[row] + 0.1 * x2[row];
    return drawCount(Math.exp(index), random);
  });
  return { y, x1, x2, exporter, importer, year, pair };
}

const poisson = { fixest: 'fepois', limit: 1, memoryLimit: 4 };

await firstFits(import.meta.filename, [
  {
    ...poisson,
    label: 'Poisson, 1,000,000 rows, 5 regressors, effects of 1,000 and 50 levels: jackknife, df, CV and CCV',
    data: counts,
    spec: { estimator: 'poisson', formula: `y ~ ${names(5).join(' + ')} | g + t`, cluster: ['g'] },
  },
  {
    ...poisson,
    label: 'Gravity, 1,000,000 rows, 2 regressors, effects for exporter-years, importer-years and pairs: cr1',
    data: tradeFlows,
    spec: {
      estimator: 'poisson',
      formula: 'y ~ x1 + x2 | exporter^year + importer^year + pair',
      cluster: ['pair'],
      se: 'cr1',
    },
  },
]);
