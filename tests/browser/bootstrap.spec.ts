import { expect } from '@playwright/test';
import { dirname } from 'node:path';
import { button, closeMenu, results } from '../support/builder';
import { expectAccessible, FIRMS, goTo, test, writeFile } from '../support/window';

test('a term is bootstrapped by clicks, and reaches the table', async ({ page, launch }) => {
  const analysis = { version: 1, data: 'data.csv', models: [{ formula: 'wage ~ hours', cluster: ['firm'] }] };
  const folder = dirname(writeFile('data.csv', FIRMS));
  await launch({ file: writeFile('study.json', JSON.stringify(analysis), folder) });
  await button(results(page), 'Wild cluster bootstrap').click();
  const menu = page.getByRole('dialog');
  await menu.getByRole('spinbutton', { name: 'Seed' }).fill('5');
  await menu.getByRole('checkbox', { name: 'hours' }).click();
  await expect(results(page)).toContainText('all 4,096 patterns of Rademacher signs');
  await expect(page.getByRole('table', { name: 'Bootstrap results' })).toContainText('hours');
  await menu.getByRole('checkbox', { name: 'Webb weights' }).click();
  await expect(results(page)).toContainText('9,999 draws of Webb weights, seed 5');
  await expectAccessible(page);
  await closeMenu(page);

  await goTo(page, 'Tables');
  await expect(page.getByRole('main')).toContainText('wild cluster bootstrap p-values');
});
