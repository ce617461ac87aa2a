import { expect } from '@playwright/test';
import { dirname } from 'node:path';
import { expectAccessible, FIRMS, goTo, test, writeFile } from '../support/window';

test('a merge is reported and edited, and a model follows a rename', async ({ page, launch }) => {
  const folder = dirname(writeFile('firms.csv', FIRMS));
  writeFile('sizes.csv', 'firm,size\n1,5\n2,9\n3,4\n4,7\n99,1\n', folder);
  const steps = [{ kind: 'merge', table: 'sizes.csv', by: ['firm'] }];
  const analysis = { version: 1, data: 'firms.csv', steps, models: [{ formula: 'wage ~ size' }] };
  await launch({ file: writeFile('analysis.json', JSON.stringify(analysis), folder) });
  await goTo(page, 'Data');
  const list = page.getByRole('region', { name: 'Steps' });
  await expect(list).toContainText('20 rows matched, 40 rows unmatched (kept). 1 row of sizes.csv not used.');

  await list.getByRole('button', { name: 'Remove step 1' }).click();
  await list.getByRole('button', { name: 'Prepare' }).click();
  await page.getByRole('menuitem', { name: 'Merge a file' }).click();
  await page.getByLabel('File', { exact: true }).click();
  await page.getByRole('option', { name: 'sizes.csv' }).click();
  await page.getByLabel('Keys').click();
  await page.getByRole('option', { name: 'firm' }).click();
  await page.getByRole('button', { name: 'Add step' }).click();
  await list.getByRole('button', { name: 'Edit step 1' }).click();
  await page.getByText('Drop rows that have no match').click();
  await expectAccessible(page);
  await page.getByRole('dialog').getByRole('button', { name: 'Save' }).click();
  await expect(page.getByText('20 rows · 7 variables')).toBeVisible();

  await page.getByRole('option', { name: 'size' }).click();
  await list.getByRole('button', { name: 'Prepare' }).click();
  await page.getByRole('menuitem', { name: 'Rename' }).click();
  await page.getByLabel('New name').fill('staff');
  await page.getByRole('button', { name: 'Add step' }).click();
  await expect(list).toContainText('Rename size to staff');
  await goTo(page, 'Models');
  await expect(page.getByRole('row', { name: /staff/ }).first()).toBeVisible();
  await page.getByRole('button', { name: 'Undo' }).click();
  await expect(page.getByRole('row', { name: /size/ }).first()).toBeVisible();
});
