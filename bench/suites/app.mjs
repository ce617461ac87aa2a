// What a user waits for: a large project through the real server and API.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from '../../tests/support/api.ts';
import { writeAnalysis } from '../support/analysis.mjs';
import { names } from '../support/data.mjs';
import { median } from '../support/jobs.mjs';

const LAUNCHER = join(import.meta.dirname, '../../bin/clusterwise.mjs');
const folder = mkdtempSync(join(tmpdir(), 'clusterwise-bench-'));
const env = { ...process.env, CLUSTERWISE_HOME: join(folder, 'home') };

const show = (label, seconds, note = '') => console.log(`  ${label}: ${seconds.toFixed(3)} s${note}`);

async function secondsOf(run) {
  const started = performance.now();
  await run();
  return (performance.now() - started) / 1000;
}

function run(node, ...args) {
  const { status, stderr } = spawnSync(node, args, { env, encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
}

function checkDone({ models }) {
  const unfinished = Object.values(models).find(({ status }) => status !== 'done');
  if (unfinished) throw new Error(`A model has no result: ${JSON.stringify(unfinished)}`);
}

/** The times of the answers to a window that keeps asking, for as long as a model runs. */
async function answersDuringFit({ call }) {
  const times = [];
  const timedCall = async (name, input) => {
    const started = performance.now();
    const answer = await call(name, input);
    times.push((performance.now() - started) / 1000);
    return answer;
  };
  for (;;) {
    await timedCall('data/rows', { start: 500_000, count: 100, columns: names(10) });
    const { open } = await timedCall('app/state');
    if (Object.values(open.models).every(({ status }) => status !== 'running')) {
      checkDone(open);
      return times;
    }
    await sleep(10);
  }
}

async function timeProject(api, project) {
  await api.call('app/state');
  const opening = await secondsOf(async () =>
    checkDone((await api.call('app/open', { path: project })).open),
  );
  show('From opening to the loaded data, in a new server', opening);
  const saves = [];
  for (let count = 0; count < 9; count++)
    saves.push(await secondsOf(() => api.edit('Notes', (document) => (document.notes += 'a'))));
  show('An edit’s save, median of 9', median(saves), `, slowest ${Math.max(...saves).toFixed(3)} s`);
  await api.edit('Sample', (document) => (document.models[0].sample = 'g > 0'));
  const answers = await answersDuringFit(api);
  show(`The slowest of ${answers.length} answers while a fit runs`, Math.max(...answers));
}

async function largeProject() {
  console.log('A project of 1,000,000 rows and 22 columns, its file in the system’s cache');
  const project = join(folder, 'large.clusterwise');
  const analysis = writeAnalysis(folder, 'large', {
    rows: 20_000,
    repeats: 50,
    regressors: 20,
    clusters: 1000,
  });
  run(process.execPath, LAUNCHER, 'run', analysis, '--save', project);
  // With the channel, the server ends when this process does.
  const server = spawn(process.execPath, [LAUNCHER, 'serve'], {
    env,
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  });
  const exited = once(server, 'exit');
  try {
    const { value: url } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
    await timeProject(connect(url), project);
  } finally {
    server.kill();
    await exited;
  }
}

try {
  await largeProject();
} finally {
  rmSync(folder, { recursive: true });
}
