import { createHandler } from '@main/api/handler';
import { Storage } from '@main/project/storage';
import { Session } from '@main/session/session';
import Sqlite from 'better-sqlite3';
import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { runCommand } from '../durability/support';
import { writeFirms } from '../support/api';
import { temporaryFolder } from '../support/server';

vi.mock('@main/locations', async (original) => ({
  ...(await original()),
  builtFile: (path) => join(import.meta.dirname, '../../out', path),
}));
// Any project is previewed here, so that the data can be small.
vi.mock('@main/analysis/outline', async (original) => ({ ...(await original()), isLarge: () => true }));

const folder = temporaryFolder();
const saved = join(folder, 'saved.clusterwise');
const events = [];
let session,
  handle,
  whole,
  table,
  copies = 0;

async function call(name, input = {}) {
  const request = new Request(`http://localhost/api/${name}`, {
    method: 'POST',
    body: JSON.stringify(input),
  });
  const answer = await (await handle(request)).json();
  if (answer?.error) throw Object.assign(new Error(answer.error.message), answer.error);
  return answer;
}

function copy(change?: string, from = saved) {
  const path = join(folder, `${++copies}.clusterwise`);
  copyFileSync(from, path);
  if (change) new Sqlite(path).exec(change).close();
  return path;
}

/** Starts to open a project, whose columns are not read until `release`. */
async function beginOpening(path) {
  const [reached, gate] = [Promise.withResolvers(), Promise.withResolvers()];
  const { call: plain } = Storage.prototype;
  const spy = vi.spyOn(Storage.prototype, 'call').mockImplementation(async function (method, ...args) {
    if (method === 'finishOpening') {
      spy.mockRestore();
      reached.resolve();
      await gate.promise;
    }
    return plain.call(this, method, ...args);
  });
  events.length = 0;
  const opened = call('app/open', { path }).catch((error) => error);
  await reached.promise;
  const shown = events.findLast(({ type }) => type === 'app')?.state.open;
  // Calls made just before must first reach the session.
  const release = () => new Promise(setImmediate).then(gate.resolve);
  return { shown, opened, release };
}

function edit({ project: { key, revision, document } }, change) {
  const next = structuredClone(document);
  change(next);
  return call('project/edit', { key, revision, label: 'Edit', document: next });
}

const resample = (document) => (document.models[0].sample = 'firm > 3');

beforeAll(async () => {
  const analysis = join(folder, 'analysis.json');
  const models = [
    { formula: 'y ~ w + factor(region)', cluster: ['firm'], save: { residual: 'e' } },
    { formula: 'z ~ e + lag(x)' },
    { formula: 'y ~ x', dataset: 'late' },
  ];
  const keys = {
    panel: { unit: 'firm', time: 'year' },
    variables: { w: '2 * x' },
    datasets: [{ name: 'late', steps: [{ kind: 'filter', expression: 'year > 2002' }] }],
  };
  writeFileSync(analysis, JSON.stringify({ version: 1, data: writeFirms(folder), ...keys, models }));
  expect(await runCommand(['run', analysis, '--save', saved])).toMatchObject({ status: 0 });
  vi.stubEnv('CLUSTERWISE_HOME', temporaryFolder());
  session = new Session({ kind: 'browser', folder });
  session.events.subscribe((event) => events.push(event));
  handle = createHandler(session);
  whole = (await call('app/open', { path: copy() })).open;
  table = { id: whole.project.document.tables[0].id };
  table.built = await call('tables/preview', { id: table.id });
  await call('app/close');
});
afterEach(() => call('app/close'));
afterAll(() => session.shutDown());

test('results, tables and prepared variables show before the columns are read', async () => {
  const { shown, opened, release } = await beginOpening(copy());
  expect(Object.values(shown.models).map(({ status }) => status)).toEqual(['done', 'done', 'done']);
  expect(shown.models).toEqual(whole.models);
  expect(shown.data).toEqual(whole.data);
  expect(await call('tables/preview', { id: table.id })).toEqual(table.built);
  const rows = call('data/rows', { start: 0, count: 2, columns: ['year'] });
  await release();
  expect((await opened).open).toEqual(shown);
  expect((await rows).columns).toEqual([[2000, 2001]]);
});

test('an edit and an export outlast a cancellation and a close, and use no old figure', async () => {
  const [path, exported] = [copy(), join(folder, 'table.md')];
  const { shown, release } = await beginOpening(path);
  const edited = edit(shown, (document) => (document.tables[0].title = 'Retitled'));
  await new Promise(setImmediate);
  const exporting = call('tables/export', { id: table.id, format: 'md', path: exported });
  await new Promise(setImmediate);
  let preview;
  const previewing = call('tables/preview', { id: table.id }).then(
    (built) => (preview = built),
    () => undefined,
  );
  await call('app/cancel', { id: 'open' });
  const closed = call('app/close');
  await new Promise(setImmediate);
  expect([preview, existsSync(exported)]).toEqual([undefined, false]);
  await release();
  await Promise.all([edited, exporting, previewing]);
  expect((await closed).open).toBeNull();
  expect(readFileSync(exported, 'utf8')).toContain('Retitled');
  expect((await call('app/open', { path })).open.project.document.tables[0].title).toBe('Retitled');
});

test('another project waits for an edit, and the changed model never shows its old result', async () => {
  const [path, other] = [copy(), copy()];
  const first = await beginOpening(path);
  const edited = edit(first.shown, (document) => (document.models[2].sample = 'firm > 3'));
  await new Promise(setImmediate);
  const next = call('app/open', { path: other });
  await first.release();
  expect((await edited).revision).toBe(1);
  expect((await next).open.project.path).toBe(other);

  // Whether or not the new fit was finished, the old one is in the file.
  new Sqlite(path).exec(`DELETE FROM outcomes WHERE id > ${lastOutcome()}`).close();
  const { shown, release } = await beginOpening(path);
  expect(Object.values(shown.models).map(({ status }) => status)).toEqual(['done', 'done', 'running']);
  const preview = call('tables/preview', { id: table.id });
  await release();
  expect(await preview).not.toEqual(table.built);
});

function lastOutcome() {
  const db = new Sqlite(saved, { readonly: true });
  const last = db.prepare('SELECT max(id) FROM outcomes').pluck().get();
  db.close();
  return last;
}

test('damaged columns are reported, nothing is written, and the earlier project returns', async () => {
  const before = (await call('app/open', { path: copy() })).open;
  const [path, exported] = [copy('UPDATE chunks SET checksum = 0 WHERE position = 3'), join(folder, 'no.md')];
  const bytes = readFileSync(path);
  const { shown, opened, release } = await beginOpening(path);
  const asked = [
    edit(shown, resample),
    call('tables/export', { id: table.id, format: 'md', path: exported }),
  ];
  const refusals = Promise.all([opened, ...asked.map((answer) => answer.catch((error) => error))]);
  await release();
  expect((await refusals).map(({ code }) => code)).toEqual(Array(3).fill('damaged-project'));
  expect(events.findLast(({ type }) => type === 'app').state.open).toEqual(before);
  expect([existsSync(exported), readFileSync(path).equals(bytes)]).toEqual([false, true]);
});

test('a project without outlines opens whole, and gains them, as it does when its steps change', async () => {
  const path = copy(`DELETE FROM outcomes WHERE outcome LIKE '[[%'`);
  const first = await beginOpening(path);
  expect(first.shown).toBeUndefined();
  await first.release();
  expect((await first.opened).open.models).toEqual(whole.models);
  await call('app/close');

  const second = await beginOpening(path);
  expect(second.shown.models).toEqual(whole.models);
  await second.release();
  await edit(second.shown, (document) => (document.variables[0].expression = '4 * x'));
  const changed = await call('tables/preview', { id: table.id });
  expect(changed).not.toEqual(table.built);
  await call('app/close');

  const third = await beginOpening(path);
  expect(await call('tables/preview', { id: table.id })).toEqual(changed);
  await third.release();
});

test.each([1, 2])('a project of format %i opens whole', async (format) => {
  const path = copy(undefined, join(import.meta.dirname, `../promises/samples/format-${format}.clusterwise`));
  const { data, project } = (await call('app/open', { path })).open;
  expect(project.fault).toBeUndefined();
  const columns = data.variables.map(({ name }) => name);
  const last = await call('data/rows', { start: data.rows - 1, count: 1, columns });
  expect(last.columns.flat()).toHaveLength(columns.length);
});
