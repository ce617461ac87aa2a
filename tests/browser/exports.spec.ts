import { expect } from '@playwright/test';
import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { connect } from '../support/api';
import { LAUNCHER } from '../support/server';
import { expectAccessible, FIRMS, goTo, test, writeFile } from '../support/window';

async function openStudy(page, launch) {
  const folder = dirname(writeFile('firms.csv', FIRMS));
  const study = { version: 1, data: 'firms.csv', models: [{ formula: 'wage ~ hours', cluster: ['firm'] }] };
  const server = await launch({ file: writeFile('study.json', JSON.stringify(study), folder) });
  await goTo(page, 'Tables');
  return { folder, api: connect(server.url) };
}

test('exported files go out of date, and are rewritten only on consent', async ({ page, launch }) => {
  const { folder, api } = await openStudy(page, launch);
  const path = join(folder, 'wages.md');
  await page.getByRole('button', { name: 'Export', exact: true }).click();
  await page.getByRole('menuitem', { name: 'Markdown' }).click();
  await page.getByLabel('File name').fill(path);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('button', { name: 'Exports up to date' })).toBeVisible();
  expect((await api.call('app/state')).open.project.undo).toBeFalsy();

  await api.edit('Add a term', ({ models }) => (models[0].formula += ' + year'));
  await page.getByRole('button', { name: '1 out of date' }).click();
  await expect(page.getByRole('dialog').getByRole('listitem')).toContainText(path);
  await expectAccessible(page);
  await api.call('tables/refresh', { paths: [] });
  expect(readFileSync(path, 'utf8')).not.toContain('| year');
  await page.getByRole('button', { name: 'Rewrite 1 file' }).click();
  await expect(page.getByRole('button', { name: 'Exports up to date' })).toBeVisible();
  expect(readFileSync(path, 'utf8')).toContain('| year');

  const project = join(folder, 'study.clusterwise');
  await api.call('project/save-as', { path: project });
  rmSync(path);
  const { stderr } = spawnSync(process.execPath, [LAUNCHER, 'run', project, '--refresh', '--yes'], {
    encoding: 'utf8',
  });
  expect(stderr).toContain(`Rewrote ${path}`);
  expect(readFileSync(path, 'utf8')).toContain('| year');

  await api.edit('Break the model', ({ models }) => (models[0].formula = 'wage ~ nothing'));
  expect(await api.call('tables/refresh', { paths: [path] })).toMatchObject({
    written: 0,
    failed: [{ code: 'table-incomplete' }],
  });
});

test('a balance table is made by clicking, and copied as a table', async ({ page, context, launch }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await openStudy(page, launch);
  await page.getByRole('button', { name: 'Add a table' }).click();
  await page.getByRole('menuitem', { name: 'Balance table' }).click();
  for (const [field, name] of [
    ['Treatment', 'sector'],
    ['Cluster by', 'firm'],
    ['Variables', 'wage'],
  ]) {
    await page.getByLabel(field, { exact: true }).click();
    await page.getByRole('option', { name }).click();
  }
  await page.keyboard.press('Escape');
  await expect(page.getByRole('table').getByRole('row', { name: /^Clusters/ })).toHaveText(/12\s*12/);
  await expectAccessible(page, 'main');
  await page.getByRole('button', { name: 'Copy', exact: true }).click();
  await expect(page.getByRole('status').filter({ hasText: 'Copied' })).toBeVisible();
  const html = await page.evaluate(async () =>
    (await (await navigator.clipboard.read())[0].getType('text/html')).text(),
  );
  expect(html).toMatch(/<table[^]*&lt;b&gt;steel/);
});
