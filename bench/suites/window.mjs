// What a user waits for in the window, in Chromium and up to the painted frame: a large project, and an edit.
import { execFileSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { findSystemBrowser } from '../../scripts/browser.mjs';
import { connect } from '../../tests/support/api.ts';
import { LAUNCHER, startServer, temporaryFolder } from '../../tests/support/server.ts';
import { writeAnalysis } from '../support/analysis.mjs';
import { names } from '../support/data.mjs';
import { median } from '../support/jobs.mjs';

const TYPING_PAUSE_MS = 700;
const EDIT_LIMIT_MS = 100;
/** Of the time until the project is wholly loaded. */
const OPENING_LIMIT = 0.5;
const SERVERS = 3;

const folder = temporaryFolder();
const browser = await chromium.launch({ executablePath: findSystemBrowser() });
const ms = (time) => `${time.toFixed(0)} ms`;

function saveProject(name, ...design) {
  const project = join(folder, `${name}.clusterwise`);
  const analysis = writeAnalysis(folder, name, ...design);
  execFileSync(process.execPath, [LAUNCHER, 'run', analysis, '--save', project], { stdio: 'pipe' });
  return project;
}

/** Runs in the page. Notes when a pause in typing ends, and when figures other than the present ones are painted. */
function addProbes(pause) {
  const { setTimeout: plain, document, MutationObserver, requestAnimationFrame } = globalThis;
  // The first timer that runs after a frame's callback, ours or the window's, finds that frame painted.
  const afterFrame = [];
  const frameIsPainted = () => afterFrame.splice(0).forEach((resolve) => resolve(Date.now()));
  globalThis.setTimeout = (callback, delay, ...rest) =>
    plain(() => {
      frameIsPainted();
      if (delay === pause) globalThis.pauseEnded = Date.now();
      callback(...rest);
    }, delay);
  const figures = () => document.querySelector('.tab-content:not(.stale) table')?.textContent;
  function paintedOnce(isReady) {
    const { promise, resolve } = Promise.withResolvers();
    const observer = new MutationObserver(() => {
      if (!isReady()) return;
      observer.disconnect();
      requestAnimationFrame(() => {
        afterFrame.push(resolve);
        plain(frameIsPainted);
      });
    });
    observer.observe(document.body, {
      subtree: true,
      childList: true,
      attributes: true,
      characterData: true,
    });
    return promise;
  }
  globalThis.watchFigures = () => {
    const before = figures();
    const areNew = () => figures() && figures() !== before;
    globalThis.painted = paintedOnce(areNew);
    globalThis.plotted = paintedOnce(() => areNew() && !document.querySelector('.stale'));
  };
}

/** Opens a copy of the project from the Welcome screen of a new server, and hands `use` the page and the times. */
async function withProject(original, use) {
  const path = join(folder, 'copy.clusterwise');
  copyFileSync(original, path);
  const server = await startServer();
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  try {
    await page.addInitScript(addProbes, TYPING_PAUSE_MS);
    await page.goto(server.url);
    await page.getByRole('main').waitFor();
    // Nobody chooses a project sooner.
    await page.waitForTimeout(1000);
    await page.evaluate('watchFigures()');
    const started = Date.now();
    await connect(server.url).call('app/open', { path });
    const loaded = Date.now() - started;
    return await use(page, { loaded, shown: (await page.evaluate('painted')) - started });
  } finally {
    await page.close();
    await server.stop();
  }
}

async function inNewServers(path, use) {
  const runs = [];
  while (runs.length < SERVERS) runs.push(await withProject(path, use));
  return runs;
}

async function timeOpening(label, name, keys) {
  const project = saveProject(name, { rows: 20_000, repeats: 50, regressors: 20, clusters: 1000 }, keys);
  const runs = await inNewServers(project, (_, times) => times);
  const [shown, loaded] = ['shown', 'loaded'].map((time) => median(runs.map((run) => run[time])));
  console.log(
    `  ${label}: results painted in ${ms(shown)}, data loaded in ${ms(loaded)}, ratio ${(shown / loaded).toFixed(2)} (limit ${OPENING_LIMIT})`,
  );
}

/** Each edit adds a regressor, so no result is found in the project. */
async function typeEdits(page) {
  const times = [];
  await page.getByLabel('Formula', { exact: true }).click();
  await page.keyboard.press('End');
  for (const name of names(17).slice(10)) {
    await page.evaluate('watchFigures()');
    await page.keyboard.type(` + ${name}`, { delay: 80 });
    times.push(
      await page.evaluate(
        'Promise.all([painted, plotted]).then((both) => both.map((time) => time - pauseEnded))',
      ),
    );
  }
  return times;
}

async function timeEdits() {
  console.log(`From the pause in typing to the new figures: 5,000 rows, 10 to 17 regressors, jackknife`);
  const models = [{ formula: `y ~ ${names(10).join(' + ')}`, cluster: ['g'] }];
  const project = saveProject('small', { rows: 5000, regressors: 20, clusters: 50 }, { models });
  const runs = await inNewServers(project, typeEdits);
  const edits = {
    'The first edit after opening': runs.map(([first]) => first),
    'Later edits': runs.flatMap((times) => times.slice(1)),
  };
  for (const [label, times] of Object.entries(edits)) {
    const [figures, plot] = [0, 1].map((part) => ms(median(times.map((both) => both[part]))));
    console.log(
      `  ${label}: ${figures} (limit ${ms(EDIT_LIMIT_MS)}); the plot below them follows at ${plot}`,
    );
  }
}

try {
  console.log(`Medians over ${SERVERS} new servers`);
  await timeEdits();
  console.log('Opening 1,000,000 rows and 22 columns, with the file in the system’s cache');
  await timeOpening('As imported', 'plain');
  await timeOpening('With a computed and a saved variable', 'prepared', {
    variables: { w: 'x1 * x2' },
    models: [{ formula: `y ~ w + ${names(20).join(' + ')}`, cluster: ['g'], save: { residual: 'e' } }],
  });
} finally {
  await browser.close();
}
