// Many small clusters and many columns: each study against one jackknife fit, every one the first in a new process.
import { execFileSync } from 'node:child_process';
import { column, datasetOf, names, randomOf, withRegression } from '../support/data.mjs';
import { estimate, job, median, report, startThreads } from '../support/jobs.mjs';

const ROWS = 2000;
const ids = { g: column(ROWS, (row) => Math.floor(row / 4)), t: column(ROWS, (row) => row % 4) };
const dataset = datasetOf({
  ...withRegression(ids, 80, randomOf(1)),
  half: column(ROWS, (row) => ids.g[row] % 2),
  rare: column(ROWS, (row) => (ids.g[row] < 10 ? ids.g[row] + 1 : 0)),
});
const full = { formula: 'y ~ x1..x80', cluster: ['g'] };
const grouped = { ...full, estimator: 'grouped', ungrouped: ['x1'] };
const internal = {
  ...full,
  estimator: 'internal-iv',
  treatment: 'x1',
  exclusion: { kind: 'time', time: 't' },
};

const study = (kind, spec, options = {}) => job('study', { dataset, spec, kind, options });
const search = (formula) => study('search', { ...full, formula }, { candidates: names(80).slice(70) });
const family = [76, 77, 78, 79, 80].map((last) => ({
  dataset,
  spec: { ...full, formula: `y ~ x1..x${last}` },
  term: 'x1',
}));
const check = { experiment: 'check', parameters: { term: 'x1' }, draws: 100, seed: 1 };

const WORKLOADS = [
  { label: 'one jackknife fit', runs: 5, run: () => estimate(dataset, full) },
  {
    label: '1,024 subsets of 10 candidates beside 70 fixed terms',
    runs: 3,
    limit: 20,
    run: () => search('y ~ x1..x70'),
  },
  { label: 'The same, with cluster and period effects', run: () => search('y ~ x1..x70 | g + t') },
  {
    label: 'The same, where 10 of the fixed terms are dummies of one cluster each',
    run: () => search('y ~ x1..x60 + factor(rare)'),
  },
  { label: 'Robustness', run: () => study('robustness', full) },
  { label: 'Diagnostics', run: () => study('diagnostics', full) },
  { label: 'Two subgroups', run: () => study('subgroups', full, { by: 'half', term: 'x1' }) },
  { label: 'Romano–Wolf, five models', run: () => job('romano-wolf', { models: family, options: {} }) },
  {
    label: 'Check my inference, 100 draws',
    run: () => job('simulate', { choices: check, model: { dataset, spec: full } }),
  },
  { label: 'A grouped fit', run: () => estimate(dataset, grouped) },
  { label: 'Its comparators', run: () => study('comparators', grouped) },
  { label: 'An internal-instrument fit', run: () => estimate(dataset, internal) },
  { label: 'Its restrictions', run: () => study('restrictions', internal) },
  { label: 'Its structure', run: () => study('structure', internal) },
  { label: 'Its sensitivity', run: () => study('sensitivity', internal) },
];

async function runHere({ run }) {
  await startThreads(dataset);
  // A study that is refused at once loads the studies' code, as `startThreads` loads that of a fit.
  await study('diagnostics', { formula: '~ 1' }).catch(() => undefined);
  const [started, used] = [performance.now(), process.cpuUsage()];
  await run();
  const { user, system } = process.cpuUsage(used);
  return { seconds: (performance.now() - started) / 1000, processor: (user + system) / 1e6 };
}

function runApart({ runs = 1 }, index) {
  const all = Array.from({ length: runs }, () =>
    JSON.parse(execFileSync(process.execPath, [import.meta.filename, index], { encoding: 'utf8' })),
  );
  const middle = (key) => median(all.map((run) => run[key]));
  return { seconds: middle('seconds'), processor: middle('processor') };
}

if (process.argv[2]) console.log(JSON.stringify(await runHere(WORKLOADS[process.argv[2]])));
else {
  console.log('2,000 rows in 500 clusters, with 80 regressors');
  const fit = { name: WORKLOADS[0].label, ...runApart(WORKLOADS[0], 0) };
  for (const [index, workload] of [...WORKLOADS.entries()].slice(1)) {
    const { seconds, processor } = runApart(workload, index);
    report(workload.label, seconds, fit, workload.limit);
    console.log(
      `  processor time ${processor.toFixed(2)} s: ratio ${(processor / fit.processor).toFixed(1)}`,
    );
  }
}
