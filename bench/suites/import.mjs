// Reading a simulated 180 MB CSV of numbers: the time against data.table::fread, and the memory against the columns.
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { spawnSync } from 'node:child_process';
import { names, randomOf } from '../support/data.mjs';
import { job, median, report, THREADS } from '../support/jobs.mjs';
import { hasPackage } from '../support/r.mjs';

const RUNS = 3;

/** 1,000,000 rows of an id and ten numbers of 15 digits. One block of rows repeats. */
function writeData(path) {
  const random = randomOf(1);
  const line = () => [random.integer(1000), ...names(10).map(() => random.normal().toPrecision(15))].join();
  const block = `${Array.from({ length: 20_000 }, line).join('\n')}\n`;
  writeFileSync(path, `id,${names(10)}\n`);
  for (let count = 0; count < 50; count++) appendFileSync(path, block);
}

/** In a process of its own, so that the peak of memory is the first reading's. */
async function measure(path) {
  const idle = process.memoryUsage().rss;
  const runs = [];
  while (runs.length <= RUNS) {
    const [started, usage] = [performance.now(), process.cpuUsage()];
    const { dataset } = await job('read-data', { path });
    const { user, system } = process.cpuUsage(usage);
    const seconds = (performance.now() - started) / 1000;
    const [size, peak] = [8 * dataset.rows * dataset.columns.length, 1024 * process.resourceUsage().maxRSS];
    runs.push({ seconds, processor: (user + system) / 1e6, size, peak, idle });
  }
  console.log(JSON.stringify(runs));
}

function outputOf(command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

function compare(path) {
  writeData(path);
  const [first, ...later] = JSON.parse(outputOf(process.execPath, import.meta.filename, path));
  const megabytes = (bytes) => `${Math.round(bytes / 1e6)} MB`;
  const ratio = (bytes) => `${megabytes(bytes)}, ratio ${(bytes / first.size).toFixed(2)}`;
  console.log(`File ${megabytes(statSync(path).size)}, columns ${megabytes(first.size)}`);
  console.log(
    `Peak memory, limit 3\n  above the idle process ${ratio(first.peak - first.idle)}; whole process ${ratio(first.peak)}`,
  );
  console.log(`First reading, with the start of the threads: ${first.seconds.toFixed(2)} s`);
  if (!hasPackage('data.table'))
    return console.log('R with data.table is not installed, so there is no time ratio.');
  const script = `t <- replicate(${RUNS + 1}, system.time(data.table::fread(commandArgs(TRUE), nThread = ${THREADS})))[, -1]; cat(median(t[3, ]), median(t[1, ] + t[2, ]))`;
  const [elapsed, processor] = outputOf('Rscript', '-e', script, path).split(' ').map(Number);
  const name = `fread, ${THREADS} threads`;
  report('Elapsed time', median(later.map((run) => run.seconds)), { name, seconds: elapsed }, 4);
  report('Processor time', median(later.map((run) => run.processor)), { name, seconds: processor }, 4);
}

if (process.argv[2]) await measure(process.argv[2]);
else {
  const folder = mkdtempSync(join(tmpdir(), 'clusterwise-bench-'));
  try {
    compare(join(folder, 'numbers.csv'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
