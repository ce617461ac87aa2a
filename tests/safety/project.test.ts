import { spawnSync } from 'node:child_process';
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { connect, writeFirms } from '../support/api';
import { LAUNCHER, startServer, temporaryFolder } from '../support/server';

const [folder, elsewhere] = [temporaryFolder(), temporaryFolder()];
const sent = join(folder, 'sent.clusterwise');
const [paper, beside, far] = [
  join(elsewhere, 'paper.tex'),
  join(folder, 'gone.md'),
  join(elsewhere, 'gone.md'),
];
const run = (...flags) =>
  spawnSync(process.execPath, [LAUNCHER, 'run', sent, ...flags], { encoding: 'utf8' });
let server, api;

/** The sender exports three tables. On the receiver's machine, two are absent and one path holds their own work. */
beforeAll(async () => {
  server = await startServer({ file: writeFirms(folder) });
  api = connect(server.url);
  const { document } = await api.edit('Add', ({ models }) =>
    models.push({ id: 'm', name: '1', formula: 'y ~ x' }),
  );
  for (const path of [paper, beside, far])
    await api.call('tables/export', { id: document.tables[0].id, format: path.split('.').at(-1), path });
  await api.call('project/save-as', { path: sent });
  await api.call('app/close');
  for (const path of [beside, far]) rmSync(path);
  writeFileSync(paper, 'mine');
});
afterAll(() => server.stop());

async function openCopy(name, change = undefined) {
  const path = join(folder, `${name}.clusterwise`);
  copyFileSync(sent, path);
  if (change) new Sqlite(path).exec(change).close();
  return api.call('app/open', { path });
}

test('opening a project writes none of its exports, and looks for none outside its folder', async () => {
  await openCopy('opened');
  const states = await api.call('tables/exports');
  expect(Object.fromEntries(states.map(({ path, status }) => [path, status]))).toEqual({
    [paper]: 'current',
    [beside]: 'missing',
    [far]: 'current',
  });
  expect(readFileSync(paper, 'utf8')).toBe('mine');
});

test('a file that a project names as a table is not read', async () => {
  await openCopy('merging');
  const table = writeFirms(elsewhere, { name: 'private.csv' });
  await api.edit('Merge', (document) => (document.steps = [{ kind: 'merge', table, by: ['firm', 'year'] }]));
  await api.call('app/close');
  const { data } = (await api.call('app/open', { path: join(folder, 'merging.clusterwise') })).open;
  expect(data.steps[0].error.message).toContain('private.csv');
  expect(data.variables).toHaveLength(6);
});

test.each([
  ['trigger', 'CREATE TRIGGER t AFTER INSERT ON history BEGIN DELETE FROM chunks; END'],
  ['view', 'DROP TABLE exports; CREATE VIEW exports AS SELECT 1'],
  ['computed column', 'ALTER TABLE head ADD COLUMN c INTEGER AS (step + 1)'],
  ['check', 'ALTER TABLE head ADD COLUMN c INTEGER CHECK (step >= 0)'],
])('a project with a %s of the sender’s is refused', async (name, change) => {
  await expect(openCopy(name, change)).rejects.toMatchObject({ code: 'damaged-project' });
});

test('the command line lists the files, and rewrites them only once that is agreed', () => {
  expect(run().status).toBe(0);
  expect(run('--refresh')).toMatchObject({ status: 1, stderr: expect.stringContaining(`  ${paper}`) });
  expect(readFileSync(paper, 'utf8')).toBe('mine');
  expect(run('--refresh', '--yes').status).toBe(0);
  expect(readFileSync(paper, 'utf8')).toContain('\\toprule');
});
