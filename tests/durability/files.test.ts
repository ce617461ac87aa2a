import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { replaceFile, replaceFiles } from '@main/export/replace-file';
import { ProjectDatabase } from '@main/project/database';
import { connect, writeFirms } from '../support/api';
import { startServer, temporaryFolder } from '../support/server';
import { boundByPermissions, fileLimit, MODEL, openFolder, runCommand, snapshot } from './support';

const isPosix = process.platform !== 'win32';

async function start(options) {
  const server = await startServer(options);
  onTestFinished(() => server.stop());
  return { server, ...connect(server.url) };
}

let app;
let template: string;

// One host serves most tests, each of which has its own copy of one project.
beforeAll(async () => {
  const folder = temporaryFolder();
  const server = await startServer({ file: writeFirms(folder, { firms: 100 }) });
  app = connect(server.url);
  await app.edit('Add model', ({ models }) => models.push(MODEL));
  await app.settled();
  ({ path: template } = await app.call('project/save-as', { path: join(folder, 'template') }));
  await app.call('app/close');
  return () => server.stop();
}, 60_000);

function newProject(folder = temporaryFolder()) {
  const path = join(folder, 'study.clusterwise');
  copyFileSync(template, path);
  return { folder, path, copy: join(temporaryFolder(), 'copy.clusterwise') };
}

const note = (api, notes: string) => api.edit('Edit notes', (document) => (document.notes = notes));
const projectOf = async (api) => (await api.call('app/state')).open.project;

function stored(path: string) {
  const database = new ProjectDatabase();
  const { head, source } = database.open(path);
  database.close();
  expect(source.dataset.rows).toBe(600);
  return head;
}

function expectSentence({ status, stderr }, pattern: RegExp) {
  expect([status, stderr.trim().split('\n').at(-1)]).toEqual([1, expect.stringMatching(pattern)]);
}

test.runIf(isPosix).each([
  ['deleted', 'file-gone', ({ folder }) => rmSync(folder, { recursive: true })],
  ['replaced', 'changed-elsewhere', ({ path }) => renameSync(newProject().path, path)],
  ['overwritten', 'changed-elsewhere', ({ path }) => writeFileSync(path, 'my shopping list')],
])('a file that is %s takes no edit, and a copy gets all the work', async (_, code, spoil) => {
  const project = newProject();
  const { path, copy } = project;
  await app.call('app/open', { path });
  await note(app, 'saved');
  spoil(project);
  const left = existsSync(path) && readFileSync(path, 'base64');
  await expect(note(app, 'refused')).rejects.toMatchObject({ code });
  expect(await projectOf(app)).toMatchObject({
    document: { notes: 'saved' },
    fault: { problem: { code }, refused: 'Edit notes' },
  });
  expect((await app.call('project/save-as', { path: copy })).fault).toBeUndefined();
  expect(stored(copy)).toMatchObject({ document: { notes: 'refused', models: [MODEL] } });
  expect((await app.call('project/undo')).document.notes).toBe('saved');
  expect(existsSync(path) && readFileSync(path, 'base64')).toBe(left);
});

test.runIf(isPosix)(
  'a file that is put back goes on, and one that stays away is kept as a draft',
  async () => {
    const { path, copy } = newProject();
    await app.call('app/open', { path });
    renameSync(path, copy);
    await expect(note(app, 'kept')).rejects.toThrow(/moved, renamed or deleted/);
    renameSync(copy, path);
    expect((await app.call('project/retry')).fault).toBeUndefined();
    expect(stored(path).document.notes).toBe('kept');

    rmSync(path);
    const draft = (await app.call('app/close')).recent.find(({ unnamed }) => unnamed);
    expect(draft.name).toBe('study (recovered)');
    expect(stored(draft.path)).toMatchObject({ document: { notes: 'kept' }, undo: 'Edit notes' });
  },
);

test('a project that is open elsewhere can be read, but not edited or replaced', async () => {
  const { path, copy } = newProject();
  await app.call('app/open', { path });
  const second = await start({ file: path });
  expect((await second.settled()).models.a.status).toBe('done');
  await expect(note(second, 'second')).rejects.toMatchObject({ code: 'open-elsewhere' });
  await expect(second.call('project/save-as', { path })).rejects.toMatchObject({ code: 'open-elsewhere' });
  expectSentence(await runCommand(['run', template, '--save', path]), /is open in another Clusterwise/);
  await note(app, 'first');
  await app.call('app/close');

  expect((await second.call('project/retry')).fault.problem.code).toBe('changed-elsewhere');
  const { open } = await second.call('project/reopen');
  expect([open.project.document.notes, open.project.fault]).toEqual(['first', undefined]);
  await app.call('app/open', { path });
  await expect(note(app, 'apart')).rejects.toMatchObject({ code: 'open-elsewhere' });
  await app.call('project/save-as', { path: copy });
  expect([path, copy].map((file) => stored(file).document.notes)).toEqual(['first', 'apart']);
  expect(readdirSync(dirname(path))).toEqual(['study.clusterwise']);
});

test("one tab's edit does not reach a project that another tab has opened since", async () => {
  const { key, revision, document } = (await app.call('app/open', { path: newProject().path })).open.project;
  await app.call('app/open', { path: newProject().path });
  const late = app.call('project/edit', { key, revision, label: 'Late', document });
  await expect(late).rejects.toMatchObject({ code: 'stale-revision' });
});

test.runIf(isPosix)('a full disk refuses an edit, a copy or an export, and spoils nothing', async () => {
  const { folder, path } = newProject();
  const limit = fileLimit(statSync(path).size / 1024 + 64);
  const api = await start({ file: path, ...limit });
  await expect(note(api, 'long '.repeat(100_000))).rejects.toThrow(/the disk is full/);
  expect((await api.call('project/retry')).fault).toMatchObject({ refused: 'Edit notes' });
  expect((await note(api, 'short')).fault).toBeUndefined();

  const large = writeFirms(temporaryFolder(), { firms: 4000 });
  await expect(api.call('app/open', { path: large })).rejects.toThrow(/the disk is full/);
  expect(readdirSync(join(api.server.home, 'unnamed'))).toEqual([]);
  expect(stored(path).document.notes).toBe('short');
  await api.server.stop();

  const before = snapshot(folder);
  expectSentence(await runCommand(['run', template, '--save', path], fileLimit(100)), /the disk is full/);
  expectSentence(
    await runCommand(['replicate', path, '--out', join(folder, 'out')], fileLimit(16)),
    /no file that large/,
  );
  expect(snapshot(folder)).toEqual(before);
});

test.runIf(isPosix)(
  'a read-only project is read, estimated and exported, and edited in a copy',
  async ({ skip }) => {
    const user = (await boundByPermissions()) ?? skip('No user is at hand whom permissions would stop.');
    const [{ folder, path }, elsewhere] = [newProject(), openFolder()];
    const database = new ProjectDatabase();
    const { revision, document } = database.open(path).head;
    database.edit(revision, 'Add z', { ...document, models: [{ ...MODEL, formula: 'y ~ x + z' }] });
    database.close();
    chmodSync(path, 0o666);
    chmodSync(folder, 0o555);
    onTestFinished(() => chmodSync(folder, 0o755));
    const before = snapshot(folder);

    const api = await start({ file: path, home: openFolder(), ...user });
    const { project, models } = await api.settled();
    expect([project.fault.problem.code, models.a.status]).toEqual(['read-only', 'done']);
    const table = { id: document.tables[0].id, format: 'md', path: join(elsewhere, 'table.md') };
    await api.call('tables/export', table);
    expect(readFileSync(table.path, 'utf8')).toContain('| z');
    chmodSync(table.path, 0o444);
    await expect(api.call('tables/export', table)).rejects.toThrow(/may not write there/);
    await expect(note(api, 'mine')).rejects.toThrow(/read-only. Save a copy/);
    await expect(api.call('project/save-as', { path: join(folder, 'b') })).rejects.toThrow(/permission/);
    const copy = (await api.call('project/save-as', { path: join(elsewhere, 'b') })).path;
    expect(stored(copy).document.notes).toBe('mine');

    await api.call('app/close');
    chmodSync(copy, 0o444);
    expect((await api.call('app/open', { path: copy })).open.project.fault.problem.code).toBe('read-only');
    expectSentence(await runCommand(['run', path, '--save', copy], user), /permission was denied/);
    expect(snapshot(folder)).toEqual(before);
  },
);

test('run --refresh notes what it wrote, and --save keeps second standard errors and simulations', async () => {
  const { folder, path, copy } = newProject();
  const [{ id }] = (await app.call('app/open', { path })).open.project.document.tables;
  await app.call('tables/export', { id, format: 'md', path: join(folder, 'table.md') });
  const choices = { experiment: 'check', parameters: {}, draws: 5, seed: 1, model: 'a' };
  await app.edit('Add both', (document) => {
    document.tables[0].secondSe = 'cr1';
    document.simulations = [choices];
  });
  const outcome = await app.call('simulations/run', choices);
  expect(await app.call('tables/exports')).toMatchObject([{ status: 'stale' }]);
  await app.call('app/close');

  expect((await runCommand(['run', path, '--refresh', '--yes', '--save', copy])).status).toBe(0);
  await app.call('app/open', { path });
  expect(await app.call('tables/exports')).toMatchObject([{ status: 'current' }]);
  await app.call('app/open', { path: copy });
  expect(await app.call('simulations/find', choices)).toEqual(outcome);
  const before = snapshot(dirname(copy));
  await app.call('tables/preview', { id });
  // Anything computed anew would have been stored.
  expect(snapshot(dirname(copy))).toEqual(before);
});

test('files that belong together are replaced together or not at all', async () => {
  const folder = temporaryFolder();
  const [first, second] = ['first.csv', 'second.csv'].map((name) => join(folder, name));
  writeFileSync(first, 'old', { mode: 0o600 });
  mkdirSync(second);
  const before = snapshot(folder);
  function* cutOff() {
    yield 'half';
    throw new Error('no more');
  }
  await expect(replaceFile(first, cutOff())).rejects.toThrow('no more');
  await expect(
    replaceFiles([
      [first, 'new'],
      [second, 'new'],
    ]),
  ).rejects.toThrow(/a folder has that name/);
  expect(snapshot(folder)).toEqual(before);
  const { mode } = statSync(first);
  await replaceFile(first, 'new');
  expect([readFileSync(first, 'utf8'), statSync(first).mode]).toEqual(['new', mode]);
});
