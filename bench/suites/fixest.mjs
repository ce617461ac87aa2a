// Our first fit against fixest's first ordinary clustered fit of the same data.
import { clustered, column, names, randomOf, unbalancedPanel, withRegression } from '../support/data.mjs';
import { firstFits } from '../support/first-fit.mjs';

function crossedEffects() {
  const random = randomOf(1);
  return withRegression(
    { a: column(1e7, () => random.integer(1e5)), b: column(1e7, () => random.integer(100)) },
    2,
    random,
  );
}

/** Ten years each, with a 2% chance a year of moving. */
function workersAndFirms() {
  const random = randomOf(1);
  let current = 0;
  const firm = column(1e6, (row) =>
    row % 10 === 0 || random.uniform() < 0.02 ? (current = random.integer(1e4)) : current,
  );
  return withRegression({ worker: column(1e6, (row) => Math.floor(row / 10)), firm }, 2, random);
}

const formulaOf = (regressors, effects) =>
  `y ~ ${names(regressors).join(' + ')}${effects ? ` | ${effects}` : ''}`;

const WORKLOADS = [
  {
    label: '1,000,000 rows, 20 regressors, 1,000 clusters: jackknife, df, CV and CCV',
    data: () => clustered(1e6, 20, 1000),
    spec: { formula: formulaOf(20), cluster: ['g'] },
    limit: 0.3,
  },
  {
    label: '900,000 rows, 50,000 units by 20 years, 5 regressors, 50 clusters: jackknife, df, CV and CCV',
    data: unbalancedPanel,
    spec: { formula: formulaOf(5, 'unit + year'), cluster: ['g'] },
    limit: 0.6,
  },
  {
    label: '10,000,000 rows, 2 regressors, effects of 100,000 and 100 levels: cr1',
    data: crossedEffects,
    spec: { formula: formulaOf(2, 'a + b'), cluster: ['a'], se: 'cr1' },
    limit: 0.3,
  },
  {
    label: '1,000,000 rows, 100,000 workers and 10,000 firms with few movers: cr1',
    data: workersAndFirms,
    spec: { formula: formulaOf(2, 'worker + firm'), cluster: ['worker'], se: 'cr1' },
    limit: 1,
  },
  {
    label: '1,000,000 rows, 5 regressors, 200,000 clusters: jackknife, df, CV and CCV',
    data: () => clustered(1e6, 5, 2e5),
    spec: { formula: formulaOf(5), cluster: ['g'] },
    limit: 2,
  },
];

await firstFits(import.meta.filename, WORKLOADS);
