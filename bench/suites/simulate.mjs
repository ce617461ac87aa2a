// Hansen's twenty cells at G = N = 20, through the command line: the time of each, and our figures beside the paper's.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { median } from '../support/jobs.mjs';

const launcher = join(import.meta.dirname, '../../bin/clusterwise.mjs');
const times = [];
for (const [a, b] of [
  [1, 0.3],
  [1, 1],
  [3, 0.3],
  [3, 1],
]) {
  for (const rho of [0.1, 0.3, 0.5, 0.7, 0.9]) {
    const flags = `--clusters 20 --size 20 --a ${a} --b ${b} --rho ${rho} --draws 4000 --json`.split(' ');
    const started = performance.now();
    const { relativeMse: ours, paperRelativeMse: paper } = JSON.parse(
      execFileSync(process.execPath, [launcher, 'simulate', 'ccv', ...flags]),
    );
    times.push((performance.now() - started) / 1000);
    console.log(
      `a = ${a}, b = ${b}, ρ = ${rho}: CCV ${ours.ccv.toFixed(2)} (paper ${paper.ccv.toFixed(2)}), CV ${ours.cv.toFixed(2)} (paper ${paper.cv.toFixed(2)})`,
    );
  }
}
console.log(`A cell of 4,000 draws takes ${median(times).toFixed(1)} s, start-up included.`);
