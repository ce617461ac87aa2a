import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { connect, writeFirms } from '../support/api';
import { LAUNCHER, startServer, temporaryFolder } from '../support/server';

/** Links each year of a firm to the one `gap` years later, by the id 10 × firm + year − 2000. */
function writeLinks(folder, gap) {
  const ids = Array.from({ length: 200 }, (_, id) => id).filter((id) => (id % 10) + gap < 6);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'links.csv'), ['a,b', ...ids.map((id) => `${id},${id + gap}`)].join('\n'));
  return join(folder, 'links.csv');
}

const ID = '10 * firm + year - 2000';
const modelOn = (edges) => ({
  formula: 'y ~ x | firm',
  cluster: ['firm'],
  estimator: 'internal-iv',
  treatment: 'x',
  exclusion: { kind: 'network', edges, id: 'id', from: 'a', to: 'b' },
});

test('an attached table is named, undone, saved and used without its file', async () => {
  const folder = temporaryFolder();
  const server = await startServer({ file: writeFirms(folder) });
  onTestFinished(() => server.stop());
  const api = connect(server.url);
  const attach = (gap) => api.call('data/attach', { path: writeLinks(folder, gap) });
  const pairs = async () => (await api.settled()).models.m.result?.internalIv.pairs;
  await expect(api.call('data/attach', { path: join(folder, 'absent.csv') })).rejects.toThrow(/absent.csv/);
  expect([await attach(1), await attach(2)]).toEqual([{ name: 'links.csv' }, { name: 'links (2).csv' }]);
  expect((await api.settled()).data.tables).toEqual([
    { name: 'links.csv', rows: 100, columns: ['a', 'b'] },
    { name: 'links (2).csv', rows: 80, columns: ['a', 'b'] },
  ]);
  await api.edit('Add model', (document) => {
    document.variables.push({ name: 'id', expression: ID });
    document.models.push({ id: 'm', name: 'm', ...modelOn('links (2).csv') });
  });
  expect(await pairs()).toBe(160);

  await api.edit('Detach', (document) => document.attached.pop());
  expect((await api.settled()).models.m.error.code).toBe('unknown-table');
  // Another table under the same name must not get the stored result.
  await attach(3);
  expect(await pairs()).toBe(120);

  const path = join(folder, 'saved.clusterwise');
  await api.call('project/save-as', { path });
  await api.call('app/close');
  rmSync(join(folder, 'links.csv'));
  await api.call('app/open', { path });
  expect(await pairs()).toBe(120);
  await api.call('project/undo');
  await api.call('project/undo');
  expect(await pairs()).toBe(160);
});

test('run reads edges beside the analysis file, and --save keeps them', () => {
  const folder = temporaryFolder();
  const study = join(folder, 'study');
  writeLinks(study, 1);
  writeLinks(join(study, 'far'), 2);
  writeFirms(study);
  const models = ['links.csv', 'far/links.csv', './links.csv'].map(modelOn);
  const analysis = { version: 1, data: 'firms.csv', variables: { id: ID }, models };
  writeFileSync(join(study, 'a.json'), JSON.stringify(analysis));
  function run(...args) {
    const options = { cwd: folder, encoding: 'utf8' };
    const { stdout, stderr } = spawnSync(process.execPath, [LAUNCHER, 'run', ...args, '--json'], options);
    expect(stderr).toBe('');
    return JSON.parse(stdout).models.map(({ internalIv }) => internalIv);
  }
  const first = run('study/a.json', '--save', 'saved.clusterwise');
  expect(first.map(({ pairs }) => pairs)).toEqual([200, 160, 200]);
  rmSync(study, { recursive: true });
  expect(run('saved.clusterwise')).toEqual(first);
});
