// The first fit in a new process, which is the one that a script or a first click waits for, on both sides.
import { execFileSync } from 'node:child_process';
import { datasetOf } from './data.mjs';
import { estimate, median, report, startThreads, THREADS } from './jobs.mjs';
import { hasPackage, timeR } from './r.mjs';

const RUNS = 5;

/** In bytes a second: a plain copy's reading and writing, and the first writing of memory that is fresh from the system. */
function memoryRates() {
  const bytes = new Uint8Array(2 ** 28);
  const secondsOf = (run) => {
    const started = performance.now();
    run();
    return (performance.now() - started) / 1000;
  };
  const fresh = bytes.length / secondsOf(() => bytes.fill(1));
  const copies = [0, 1, 2].map(() =>
    secondsOf(() => bytes.copyWithin(bytes.length / 2, 0, bytes.length / 2)),
  );
  return { fresh, copy: bytes.length / Math.min(...copies) };
}

/** The peak is that of the fit, beyond the loaded data and the threads' code. */
async function fitOnce({ data, spec }) {
  const dataset = datasetOf(data());
  await startThreads(dataset);
  globalThis.gc();
  const loaded = process.memoryUsage().rss;
  const result = await estimate(dataset, spec);
  const peak = 1024 * process.resourceUsage().maxRSS - loaded;
  const columns = 8 * dataset.rows * dataset.columns.length;
  const { seconds, coefficients } = result;
  const { copy, fresh } = memoryRates();
  return {
    seconds,
    value: coefficients.find(({ term }) => term === 'x1').estimate,
    memory: peak / columns,
    // No fit can do with less traffic than reading each column and writing a working copy of it.
    bandwidth: (2 * columns) / copy / seconds,
    touching: peak / fresh / (THREADS * seconds),
  };
}

function fixestOnce({ data, spec, fixest = 'feols' }) {
  const setup = `library(fixest); setFixest_notes(FALSE); setFixest_nthreads(${THREADS}); stopifnot(getFixest_nthreads() == ${THREADS})`;
  const code = `coeftable(${fixest}(${spec.formula}, d, cluster = ~${spec.cluster[0]}))["x1", 1]`;
  return timeR(data(), setup, code, 1);
}

/**
 * Runs a suite's workloads, each `{ label, data, spec, fixest, limit, memoryLimit }`. `file` is the suite itself,
 * which is run again for each fit. The two sides take turns, and each figure is the median of its processes.
 */
export async function firstFits(file, workloads) {
  const [chosen, side] = process.argv.slice(2);
  if (chosen) return console.log(JSON.stringify(await (side ? fixestOnce : fitOnce)(workloads[chosen])));
  // This process makes no data, since a child would inherit its peak of memory.
  const inChild = (...args) =>
    JSON.parse(execFileSync(process.execPath, ['--expose-gc', file, ...args], { encoding: 'utf8' }));
  const withFixest = hasPackage('fixest');
  for (const [index, workload] of workloads.entries()) {
    const [ours, theirs] = [[], []];
    for (let run = 0; run < RUNS; run++) {
      ours.push(inChild(index));
      if (withFixest) theirs.push(inChild(index, 'fixest'));
    }
    print(workload, ours, theirs);
  }
}

function print({ label, fixest = 'feols', limit, memoryLimit }, ours, theirs) {
  const middle = (runs, key) => median(runs.map((run) => run[key]));
  const [seconds, memory] = [middle(ours, 'seconds'), middle(ours, 'memory')];
  if (theirs.length === 0) console.log(`${label}\n  ${seconds.toFixed(3)} s; fixest is not installed`);
  else {
    report(
      label,
      seconds,
      { name: `${fixest}, ${THREADS} threads`, seconds: middle(theirs, 'seconds') },
      limit,
    );
    console.log(
      `  the estimates differ by ${Math.abs(ours[0].value / theirs[0].value - 1).toExponential(0)}`,
    );
  }
  const verdict = memoryLimit ? `, limit ${memoryLimit}: ${memory <= memoryLimit ? 'met' : 'MISSED'}` : '';
  console.log(`  peak memory ${memory.toFixed(2)} × the columns${verdict}`);
  const [bandwidth, touching] = ['bandwidth', 'touching'].map((key) => (100 * middle(ours, key)).toFixed(1));
  console.log(
    `  ${bandwidth}% of the memory-bandwidth limit; fresh memory takes ${touching}% of the threads' time`,
  );
}
