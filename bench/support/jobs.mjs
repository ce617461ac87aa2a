// Runs the built job code on this thread, with its team on the other cores, as a job worker does.
import { availableParallelism } from 'node:os';
import runJob from '../../out/main/job-worker.js';

export const THREADS = availableParallelism();

export async function job(kind, input, threads = THREADS) {
  // The team's threads do not keep a process alive.
  const alive = setInterval(() => undefined, 1000);
  const progress = { postMessage() {}, close() {} };
  const cancelled = new Int32Array(new SharedArrayBuffer(4));
  const { output, problem } = await runJob({ kind, input, threads, cancelled, progress });
  clearInterval(alive);
  if (problem) throw new Error(problem.message);
  return output;
}

export const estimate = async (dataset, spec, threads) =>
  (await job('estimate', { dataset, spec, allowSlow: true }, threads)).result;

/** Starts the threads and loads their code, without fitting anything: the model is refused at once. */
export const startThreads = (dataset) => estimate(dataset, { formula: '~ 1' }).catch(() => undefined);

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** The last outcome, the first run's seconds, and the median of `runs` later ones. */
export async function timed(run, runs = 5) {
  const times = [];
  let outcome;
  for (let count = 0; count <= runs; count++) {
    globalThis.gc?.();
    const started = performance.now();
    outcome = await run();
    times.push(outcome?.seconds ?? (performance.now() - started) / 1000);
  }
  return { outcome, first: times[0], seconds: median(times.slice(1)) };
}

export function report(label, seconds, peer, limit) {
  const ratio = seconds / peer.seconds;
  const verdict = limit === undefined ? '' : `, limit ${limit}: ${ratio <= limit ? 'met' : 'MISSED'}`;
  console.log(
    `${label}\n  ${seconds.toFixed(3)} s against ${peer.seconds.toFixed(3)} s (${peer.name}): ratio ${ratio.toPrecision(2)}${verdict}`,
  );
}
