import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect } from 'vitest';
import { connect, writeFirms } from '../support/api';
import { temporaryFolder } from '../support/server';
import { run, start, stop } from './commands';

const ANALYSIS = { version: 1, data: 'firms.csv', models: [{ formula: 'y ~ x', cluster: ['firm'] }] };
const figure = (label) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="4in" height="3in" viewBox="0 0 400 300"><text x="20" y="99" font-size="40">${label}</text></svg>`;

async function useCommandLine(command, folder, read) {
  const flags = ['--json', '--threads', '2', '--save', 'study.clusterwise', '--report', 'report.docx'];
  const { models } = JSON.parse(await run([...command, 'run', 'analysis.json', ...flags], folder));
  expect(models[0]).toMatchObject({ n: 120, clusters: [20], se: 'jackknife' });
  // The data is simulated with a slope of 2.
  expect(Math.abs(models[0].coefficients.find(({ term }) => term === 'x').estimate - 2)).toBeLessThan(0.5);
  expect(read('study.clusterwise')).toMatch(/^SQLite format 3/);
  expect(read('report.docx')).toContain('word/document.xml');

  await run([...command, 'replicate', 'study.clusterwise', '--out', 'package'], folder);
  expect(read('package/analysis.R')).toContain('estimation_sample <- function');
}

async function useApp({ origin, call, settled }, folder, read) {
  const page = await (await fetch(origin)).text();
  const script = /<script[^>]* src="([^"]+)"/.exec(page)[1];
  expect((await fetch(new URL(script, origin))).headers.get('content-type')).toContain('javascript');
  expect((await settled()).data.rows).toBe(120);

  const draw = async (label, format) => {
    await call('figures/export', { svg: figure(label), format, path: join(folder, `figure.${format}`) });
    return read(`figure.${format}`);
  };
  expect(await draw('β', 'pdf')).toContain('DejaVuSansCondensed');
  // Without its font, the text would be left out.
  expect(await draw('β', 'png')).not.toBe(await draw('', 'png'));

  await call('app/open-example', { id: 'gapminder' });
  const statuses = Object.values((await settled()).models).map(({ status }) => status);
  expect(new Set(statuses)).toEqual(new Set(['done']));
}

/** Uses all that an installation has to find for itself: workers, WebAssembly, SQLite, fonts and the window. */
export async function exercise(command) {
  const folder = temporaryFolder();
  const read = (name) => readFileSync(join(folder, name), 'latin1');
  writeFirms(folder);
  writeFileSync(join(folder, 'analysis.json'), JSON.stringify(ANALYSIS));
  await useCommandLine(command, folder, read);

  // Only on Linux can the app be opened without a window appearing.
  const serve = process.platform === 'linux' ? [] : ['serve'];
  const app = start([...command, ...serve, 'study.clusterwise'], folder);
  app.stderr.on('data', (text) => String(text).startsWith('Electron is not') || process.stderr.write(text));
  try {
    const { value: address } = await createInterface(app.stdout)[Symbol.asyncIterator]().next();
    await useApp(connect(address), folder, read);
  } finally {
    await stop(app);
  }
}
