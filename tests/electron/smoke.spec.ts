import { resolve } from 'node:path';
import { _electron as electron, expect, test } from '@playwright/test';
import { electronBinary } from '../../src/main/hosts/electron/binary';
import { writeFirms } from '../support/api';
import { temporaryFolder } from '../support/server';

const executablePath = electronBinary();
const hasDisplay =
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

test('Electron opens a data file in a sandboxed window, and estimates a model', async () => {
  test.skip(!executablePath, "Electron's binary has not been downloaded");
  test.skip(!hasDisplay, 'There is no display');
  const home = temporaryFolder();
  const app = await electron.launch({
    executablePath,
    args: [resolve(import.meta.dirname, '../..'), writeFirms(home)],
    env: { ...process.env, CLUSTERWISE_HOME: home },
  });
  try {
    const page = await app.firstWindow();
    await expect(page.getByText('region').first()).toBeVisible();
    expect(page.url()).toBe('clusterwise://app/');
    const exposed = await page.evaluate(() => [typeof window.require, typeof window.clusterwise.pathForFile]);
    expect(exposed).toEqual(['undefined', 'function']);

    const call = (name, input = {}) =>
      page.evaluate(
        async ([name, body]) => (await fetch(`/api/${name}`, { method: 'POST', body })).json(),
        [name, JSON.stringify(input)],
      );
    const { revision, document } = (await call('app/state')).open.project;
    document.models.push({ id: 'a', name: '(1)', formula: 'y ~ x', cluster: ['firm'] });
    await call('project/edit', { revision, label: 'Add model', document });
    await expect.poll(async () => (await call('app/state')).open.models.a.status).toBe('done');
  } finally {
    await app.close();
  }
});
