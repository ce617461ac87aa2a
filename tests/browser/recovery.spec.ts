import { expect } from '@playwright/test';
import { existsSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { faultyThreads } from '../durability/support';
import { connect, writeFirms } from '../support/api';
import { temporaryFolder } from '../support/server';
import { expectAccessible, goTo, test } from '../support/window';

async function openStudy(page, launch, options = {}) {
  const folder = temporaryFolder();
  const server = await launch({ file: writeFirms(folder), ...options });
  const api = connect(server.url);
  const { path } = await api.call('project/save-as', { path: join(folder, 'study') });
  await expect(page.getByTestId('save-state')).toHaveText('Saved');
  return { folder, server, api, path };
}

const square = (page) => page.getByRole('button', { name: 'Square' }).click();

test('a lost file and a dead worker each offer a way on', async ({ page, launch }) => {
  test.skip(process.platform === 'win32', 'Windows does not let an open file be moved.');
  const threads = faultyThreads();
  const { folder, api, path } = await openStudy(page, launch, { env: threads.env });
  const banner = page.getByTestId('save-fault');
  renameSync(path, join(folder, 'away'));
  await square(page);
  await expect(banner).toContainText(/was not saved.*has been moved, renamed or deleted/);
  await expect(page.getByTestId('save-state')).toHaveText('Not saving');
  await expectAccessible(page);
  writeFileSync(path, 'something else');
  await banner.getByRole('button', { name: 'Try again' }).click();
  await expect(banner.getByRole('button', { name: 'Reopen' })).toBeVisible();

  const copy = join(folder, 'copy.clusterwise');
  await banner.getByRole('button', { name: 'Save a copy…' }).click();
  await page.getByLabel('File name').fill(copy);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('option', { name: /firm_sq/ })).toBeVisible();
  await expect(banner).toBeHidden();
  expect(existsSync(copy)).toBe(true);

  await goTo(page, 'Models');
  threads.order('job exit');
  await api.edit('Add model', ({ models }) =>
    models.push({ id: 'a', name: 'Main', formula: 'y ~ x', cluster: ['firm'] }),
  );
  await expect(page.getByText('A worker thread stopped')).toBeVisible();
  threads.mend();
  await page.getByRole('button', { name: 'Try again' }).click();
  await expect(page.getByRole('region', { name: 'Results' })).toContainText('(Intercept)');
});

test('an edit is never lost in silence, to another tab or with the connection', async ({ page, launch }) => {
  const { server, api, path } = await openStudy(page, launch);

  // The first edit's answer is held back, while a second waits behind it and another tab edits.
  const release = Promise.withResolvers<void>();
  await page.route(
    '**/project/edit',
    async (route) => {
      const response = await route.fetch();
      await release.promise;
      await route.fulfill({ response });
    },
    { times: 1 },
  );
  await square(page);
  await expect(page.getByRole('button', { name: 'Undo' })).toBeEnabled();
  await square(page);
  await api.edit('Their notes', (document) => (document.notes = 'theirs'));
  release.resolve();
  await expect(page.getByRole('alert')).toContainText('perhaps in another tab');
  expect((await api.call('app/state')).open.project.document.notes).toBe('theirs');

  // A window that finds no host at first connects once there is one.
  await page.route('**/api/events', (route) => route.abort(), { times: 1 });
  await page.reload();
  await expect(page.getByText('The connection to Clusterwise was lost')).toBeVisible();
  await expect(page.getByTestId('save-state')).toHaveText('Saved');
  await expect(page.getByText('The connection to Clusterwise was lost')).toBeHidden();

  await page.route('**/project/edit', async (route) => {
    await server.stop('SIGKILL');
    await route.abort();
  });
  await square(page);
  const notice = page.getByRole('alert').filter({ hasText: 'The connection to Clusterwise was lost' });
  await expect(notice).toContainText(path);
  await expect(notice).toContainText('may not have been saved');
  await expectAccessible(page);
});
