import { expect } from '@playwright/test';
import { join } from 'node:path';
import { connect, writeFirms } from '../support/api';
import { temporaryFolder } from '../support/server';
import { test } from '../support/window';

test('the window takes an edit and a close before a large project has finished opening', async ({
  page,
  launch,
}) => {
  const folder = temporaryFolder();
  const api = connect((await launch({ file: writeFirms(folder, { firms: 14_000 }) })).url);
  await api.edit('Add', ({ models }) => models.push({ id: 'a', name: 'a', formula: 'y ~ x', se: 'hc1' }));
  await api.settled();
  const { path } = await api.call('project/save-as', { path: join(folder, 'large') });
  await api.call('app/close');

  const events = await api.listen();
  // The window never hears that the opening has ended.
  await page.route('**/api/app/open*', (route) => void route.fetch());
  await page
    .getByRole('button', { name: /^large/ })
    .first()
    .click();
  const coefficients = page.getByRole('table', { name: 'Coefficients' });
  await expect(coefficients).toContainText('x');
  await page.getByLabel('Formula', { exact: true }).fill('y ~ x + z');
  await page.getByRole('button', { name: 'Project large' }).click();
  await page.getByRole('menuitem', { name: /^Close/ }).click();
  await expect(coefficients).toBeHidden();

  const order = events.map(({ type, state, progress }) =>
    type === 'app' ? state.open?.models.a.status : progress?.stage,
  );
  expect(order.indexOf('done')).toBeGreaterThan(0);
  expect(order.indexOf('done')).toBeLessThan(order.indexOf('Reading the data'));
  expect((await api.call('app/open', { path })).open.project.document.models[0].formula).toBe('y ~ x + z');
});
