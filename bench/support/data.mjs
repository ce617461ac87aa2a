import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

/** Seeded draws for simulated data. */
export function randomOf(seed) {
  const generator = xoroshiro128plus(seed);
  const uniform = () => ((generator.next() >>> 0) + 0.5) / 2 ** 32;
  return {
    uniform,
    integer: (below) => Math.floor(uniform() * below),
    normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()),
  };
}

/** A shared column, as the importers make them. */
export function column(rows, valueOf) {
  const values = new Float64Array(new SharedArrayBuffer(8 * rows));
  for (let row = 0; row < rows; row++) values[row] = valueOf(row);
  return values;
}

export function datasetOf(data) {
  const columns = Object.entries(data).map(([name, values]) => ({ name, type: 'number', values }));
  return { rows: columns[0].values.length, columns };
}

export const names = (count) => Array.from({ length: count }, (_, index) => `x${index + 1}`);

/** Adds regressors x1, x2, … and an outcome y, each with a shock for every level of the given ids. */
export function withRegression(ids, regressors, random) {
  const keys = Object.values(ids);
  const rows = keys[0].length;
  const draw = () => {
    const shocks = keys.map((key) => column(key.reduce((a, b) => Math.max(a, b)) + 1, random.normal));
    return column(rows, (row) =>
      keys.reduce((value, key, k) => value + 0.5 * shocks[k][key[row]], random.normal()),
    );
  };
  const x = Object.fromEntries(names(regressors).map((name) => [name, draw()]));
  const y = draw();
  for (const values of Object.values(x)) for (let row = 0; row < rows; row++) y[row] += 0.1 * values[row];
  return { y, ...x, ...ids };
}

/** Rows in random order over the clusters g. */
export function clustered(rows, regressors, clusters) {
  const random = randomOf(1);
  return withRegression({ g: column(rows, () => random.integer(clusters)) }, regressors, random);
}

/** A tenth of the unit-years are missing. */
export function unbalancedPanel() {
  const random = randomOf(1);
  const kept = Array.from({ length: 1e6 }, (_, cell) => cell).filter(() => random.uniform() < 0.9);
  const unit = column(kept.length, (row) => Math.floor(kept[row] / 20));
  const data = withRegression({ unit, year: column(kept.length, (row) => kept[row] % 20) }, 5, random);
  return { ...data, g: column(kept.length, (row) => unit[row] % 50) };
}
