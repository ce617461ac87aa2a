// Peak memory against the model's columns, and growth at ten times the rows and ten times the clusters.
import { execFileSync } from 'node:child_process';
import { column, datasetOf, names, randomOf, withRegression } from '../support/data.mjs';
import { estimate, timed } from '../support/jobs.mjs';

const MEMORY_LIMIT = 3;

/** Each has a base size, and makes its ids for any size. The model uses every column. */
const WORKLOADS = [
  {
    label: 'Jackknife, 10 regressors',
    size: { rows: 200_000, clusters: 1000 },
    regressors: 10,
    ids: ({ rows, clusters }, random) => ({ g: column(rows, () => random.integer(clusters)) }),
  },
  {
    label: 'Jackknife, 5 regressors, unit and year effects, clusters of units',
    size: { rows: 200_000, clusters: 50 },
    regressors: 5,
    effects: 'unit + year',
    ids({ rows, clusters }, random) {
      const unit = column(rows, () => random.integer(rows / 18));
      const year = column(rows, () => random.integer(20));
      return { unit, year, g: column(rows, (row) => unit[row] % clusters) };
    },
  },
  {
    label: 'cr1, 2 regressors, two crossed effects, clustered by the first',
    size: { rows: 500_000, clusters: 5000 },
    regressors: 2,
    effects: 'g + other',
    se: 'cr1',
    ids: ({ rows, clusters }, random) => ({
      g: column(rows, () => random.integer(clusters)),
      other: column(rows, () => random.integer(100)),
    }),
  },
];

/** In a process of its own, so that the peak of memory is the first fit's. */
async function measure({ ids, regressors, effects, se }, size) {
  const random = randomOf(1);
  const dataset = datasetOf(withRegression(ids(size, random), regressors, random));
  const formula = [`y ~ ${names(regressors).join(' + ')}`, effects].filter(Boolean).join(' | ');
  // A fit of next to nothing starts the threads and loads the code, which no model's size changes.
  const small = datasetOf(Object.fromEntries(names(200).map((name) => [name, column(1000, random.normal)])));
  await estimate(small, { formula: 'x1 ~ x2' });
  globalThis.gc();
  const loaded = process.memoryUsage().rss;
  let peak;
  const { seconds } = await timed(async () => {
    const result = await estimate(dataset, { formula, cluster: ['g'], se });
    peak ??= 1024 * process.resourceUsage().maxRSS - loaded;
    return result;
  }, 3);
  console.log(JSON.stringify({ seconds, peak, columns: 8 * dataset.rows * dataset.columns.length }));
}

function inOwnProcess(index, size) {
  const call = ['--expose-gc', import.meta.filename, JSON.stringify([index, size])];
  return { ...size, ...JSON.parse(execFileSync(process.execPath, call, { encoding: 'utf8' })) };
}

function print({ rows, clusters, seconds, peak, columns }, base) {
  const ratio = peak / columns;
  const growth = base
    ? `; time × ${(seconds / base.seconds).toFixed(1)}, memory × ${(peak / base.peak).toFixed(1)}`
    : '';
  console.log(
    `  ${rows.toLocaleString('en')} rows, ${clusters.toLocaleString('en')} clusters: ${seconds.toFixed(3)} s, ${Math.round(peak / 1e6)} MB, ` +
      `${ratio.toFixed(2)} × the columns (limit ${MEMORY_LIMIT}: ${ratio <= MEMORY_LIMIT ? 'met' : 'MISSED'})${growth}`,
  );
}

if (process.argv[2]) {
  const [index, size] = JSON.parse(process.argv[2]);
  await measure(WORKLOADS[index], size);
} else {
  console.log(
    'Memory: the first fit’s peak beyond the loaded data and idle threads. Time: the median of 3 later fits.',
  );
  for (const [index, { label, size }] of WORKLOADS.entries()) {
    console.log(label);
    const base = inOwnProcess(index, size);
    print(base);
    for (const key of ['rows', 'clusters'])
      print(inOwnProcess(index, { ...size, [key]: 10 * size[key] }), base);
  }
}
