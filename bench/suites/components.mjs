// Variance components by random projections against our own least-squares fit of the same data, each a first fit.
import { execFileSync } from 'node:child_process';
import { column, datasetOf, randomOf } from '../support/data.mjs';
import { estimate, report, startThreads } from '../support/jobs.mjs';

const REGIONS = 20;
const SPECS = {
  components: { formula: 'y ~ 1 | worker + firm', estimator: 'variance-components', leverages: 200 },
  leastSquares: { formula: 'y ~ x1 | worker + firm', cluster: ['worker'], se: 'cr1' },
};

/** Firms differ widely in size. A worker moves in a tenth of the years, and 19 times in 20 within the region. */
function careers(rows) {
  const random = randomOf(1);
  const [workers, firms] = [0.15 * rows, 0.015 * rows];
  const [ability, premium] = [workers, firms].map((count) => column(count, random.normal));
  const worker = column(rows, (row) => Math.floor((row * workers) / rows));
  const firmIn = (region) => REGIONS * Math.floor((random.uniform() ** 2 * firms) / REGIONS) + region;
  let current = 0;
  const firm = column(rows, (row) => {
    if (worker[row] !== worker[row - 1]) current = firmIn(random.integer(REGIONS));
    else if (random.uniform() < 0.1)
      current = firmIn(random.uniform() < 0.95 ? current % REGIONS : random.integer(REGIONS));
    return current;
  });
  const y = column(
    rows,
    (row) => 0.4 * ability[worker[row]] + 0.2 * premium[firm[row]] + 0.3 * random.normal(),
  );
  return { y, x1: column(rows, random.normal), worker, firm };
}

async function fitOnce(kind, rows) {
  const dataset = datasetOf(careers(rows));
  await startThreads(dataset);
  globalThis.gc();
  const loaded = process.memoryUsage().rss;
  const { seconds, components } = await estimate(dataset, SPECS[kind]);
  return { seconds, components, peak: 1024 * process.resourceUsage().maxRSS - loaded };
}

const inNewProcess = (...args) =>
  JSON.parse(
    execFileSync(process.execPath, ['--expose-gc', import.meta.filename, ...args], { encoding: 'utf8' }),
  );

if (process.argv[2]) console.log(JSON.stringify(await fitOnce(process.argv[2], Number(process.argv[3]))));
else {
  for (const rows of [1e6, 1e7]) {
    const { seconds, components, peak } = inNewProcess('components', rows);
    const [workers, movers, firms] = ['workers', 'movers', 'firms'].map((key) =>
      components[key].toLocaleString('en'),
    );
    const label = `${rows.toLocaleString('en')} rows; ${workers} workers, ${movers} movers and ${firms} firms kept; 200 projections`;
    report(
      label,
      seconds,
      { name: 'least squares', ...inNewProcess('leastSquares', rows) },
      rows === 1e7 ? 50 : undefined,
    );
    const [{ estimate: variance, simulationError }] = components.rows;
    console.log(
      `  peak memory ${Math.round(peak / rows)} bytes a row; firm variance ${variance.toFixed(5)} ± ${simulationError.toFixed(5)}`,
    );
  }
}
