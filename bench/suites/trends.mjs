// Unit trends with the jackknife, against fixest's feols with ordinary clustered errors.
import { column, names, randomOf, withRegression } from '../support/data.mjs';
import { firstFits } from '../support/first-fit.mjs';

const [UNITS, ROWS] = [50_000, 1e6];

/** Each unit is seen in 20 of the `periods`, drawn at random. */
function panel(periods) {
  const random = randomOf(1);
  const each = ROWS / UNITS;
  const t = column(ROWS, () => 0);
  for (let row = 0, end = each; row < ROWS; end += each) {
    for (let period = 0; row < end; period++)
      if (random.uniform() * (periods - period) < end - row) t[row++] = 2000 + period;
  }
  const data = withRegression({ id: column(ROWS, (row) => Math.floor(row / each)), t }, 5, random);
  const trends = column(UNITS, random.normal);
  for (const name of ['y', 'x1'])
    data[name].forEach(
      (value, row) => (data[name][row] = value + 0.1 * trends[data.id[row]] * (t[row] - 2000)),
    );
  return data;
}

const trends = {
  spec: { formula: `y ~ ${names(5).join(' + ')} | id[t] + t`, cluster: ['id'] },
  limit: 1,
  memoryLimit: 4,
};
const LABEL =
  '1,000,000 rows, 5 regressors, 50,000 unit trends and period effects: jackknife, df, CV and CCV';

await firstFits(import.meta.filename, [
  { ...trends, label: `${LABEL}; balanced`, data: () => panel(20) },
  { ...trends, label: `${LABEL}; each unit in 20 of 25 periods`, data: () => panel(25) },
  {
    ...trends,
    label: `${LABEL}; balanced, in 50 clusters of units`,
    data() {
      const data = panel(20);
      return { ...data, g: column(ROWS, (row) => data.id[row] % 50) };
    },
    spec: { ...trends.spec, cluster: ['g'] },
  },
]);
