import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { connect, writeFirms } from '../support/api';
import { LAUNCHER, startServer, temporaryFolder } from '../support/server';

test('updated data reach the models, the saved project and the command line, until undone', async () => {
  const folder = temporaryFolder();
  const server = await startServer({ file: writeFirms(folder) });
  onTestFinished(() => server.stop());
  const api = connect(server.url);
  async function result() {
    await api.call('data/rows', { start: 0, count: 0, columns: [] });
    return (await api.settled()).models.m.result;
  }
  await api.edit('Add model', (document) => {
    document.variables.push({ name: 'twice', expression: '2 * x' });
    document.models.push({ id: 'm', name: 'm', formula: 'y ~ twice' });
  });
  const before = await result();

  const choices = { missing: ['-99'] };
  await api.call('import/update', { path: writeFirms(folder, { firms: 30 }), choices });
  const after = await result();
  expect(after.coefficients).not.toEqual(before.coefficients);
  const { path } = await api.call('project/save-as', { path: join(folder, 'study') });
  await api.call('app/close');
  const { stdout } = spawnSync(process.execPath, [LAUNCHER, 'run', path, '--json'], { encoding: 'utf8' });
  expect(JSON.parse(stdout).models[0].coefficients).toEqual(after.coefficients);

  expect((await api.call('app/open', { path })).open.data).toMatchObject({ rows: 180, choices });
  await api.call('project/undo');
  expect((await result()).coefficients).toEqual(before.coefficients);
}, 60_000);
