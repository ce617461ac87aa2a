// What a script waits for, from the start of its process to the end: a small regression, and reading a large file.
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { clustered, names, unbalancedPanel } from '../support/data.mjs';
import { median, report, THREADS } from '../support/jobs.mjs';
import { hasPackage } from '../support/r.mjs';

const LAUNCHER = join(import.meta.dirname, '../../bin/clusterwise.mjs');
const SMALL_LIMIT = 0.33;
const BLOCK_ROWS = 10_000;
const folder = mkdtempSync(join(tmpdir(), 'clusterwise-bench-'));
const env = { ...process.env, NODE_COMPILE_CACHE: join(folder, 'cache') };

/** Writes the data with 15 digits, as R does, and an analysis file. */
function write(name, data, models) {
  const [csv, analysis] = ['csv', 'json'].map((extension) => join(folder, `${name}.${extension}`));
  const columns = Object.values(data);
  writeFileSync(csv, `${Object.keys(data)}\n`);
  for (let first = 0; first < data.y.length; first += BLOCK_ROWS) {
    const line = (_, row) => `${columns.map((values) => Number(values[first + row].toPrecision(15)))}\n`;
    appendFileSync(csv, Array.from(data.y.subarray(first, first + BLOCK_ROWS), line).join(''));
  }
  writeFileSync(analysis, JSON.stringify({ version: 1, data: csv, models }));
  return { csv, analysis };
}

function secondsOf(...args) {
  const started = performance.now();
  execFileSync(process.execPath, args, { env, stdio: 'pipe' });
  return (performance.now() - started) / 1000;
}

function smallRegression() {
  const models = [{ formula: `y ~ ${names(5).join(' + ')}`, cluster: ['g'] }];
  const { analysis } = write('small', clustered(5000, 5, 50), models);
  const first = secondsOf(LAUNCHER, 'run', analysis);
  const runs = Array.from({ length: 9 }, () => [secondsOf(LAUNCHER, 'run', analysis), secondsOf('-e', '')]);
  const [seconds, bare] = [0, 1].map((side) => median(runs.map((run) => run[side])));
  report('A jackknife regression on 5,000 rows, median of 9', seconds, { name: 'Node alone', seconds: bare });
  console.log(`  limit ${SMALL_LIMIT} s: ${seconds <= SMALL_LIMIT ? 'met' : 'MISSED'}`);
  console.log(
    `  the first run after installing, which fills the cache of compiled code: ${first.toFixed(3)} s`,
  );
}

/** The start of R and the loading of its package are not counted. */
function freadSeconds(csv) {
  const script = `library(data.table); cat(system.time(fread(commandArgs(TRUE), nThread = ${THREADS}))[[3]])`;
  return Number(execFileSync('Rscript', ['-e', script, csv], { encoding: 'utf8' }));
}

function largeFile() {
  const { csv, analysis } = write('panel', unbalancedPanel(), []);
  const label = `Starting, and reading the panel of 900,000 rows (${Math.round(statSync(csv).size / 1e6)} MB), median of 5`;
  const withFread = hasPackage('data.table');
  const runs = Array.from({ length: 5 }, () => [
    secondsOf(LAUNCHER, 'run', analysis),
    withFread ? freadSeconds(csv) : NaN,
  ]);
  const [seconds, fread] = [0, 1].map((side) => median(runs.map((run) => run[side])));
  if (withFread) report(label, seconds, { name: `the first fread, ${THREADS} threads`, seconds: fread }, 3.5);
  else console.log(`${label}\n  ${seconds.toFixed(3)} s; data.table is not installed`);
}

try {
  smallRegression();
  largeFile();
} finally {
  rmSync(folder, { recursive: true });
}
