import { expect } from '@playwright/test';
import { dirname, join } from 'node:path';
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
  await list.getByRole('button', { name: 'Remove sizes.csv' }).click();
  await list.getByRole('button', { name: 'Prepare' }).click();
  await page.getByRole('menuitem', { name: 'Merge a file' }).click();
  await page.getByRole('button', { name: 'Import…' }).click();
  await page.getByLabel('File name').fill(join(folder, 'sizes.csv'));
  // The preview of a large file comes late, and must not replace what has been typed by then.
  const typed = Promise.withResolvers<void>();
  await page.route('**/api/import/preview', (route) => typed.promise.then(() => route.continue()), {
    times: 1,
  });
  await page.keyboard.press('Enter');
  await page.getByLabel('Last row').fill('4');
  typed.resolve();
  await expect(page.getByText('5 rows · 2 columns')).toBeVisible();
  await page.keyboard.press('Enter');
  await expect(page.getByText('3 rows · 2 columns')).toBeVisible();
  await page.getByRole('button', { name: 'Attach', exact: true }).click();
  await expect(page.getByLabel('File', { exact: true })).toHaveText('sizes.csv');
  await page.getByLabel('Keys').click();
  await page.getByRole('option', { name: 'firm' }).click();
  await page.getByRole('button', { name: 'Add step' }).click();
  await list.getByRole('button', { name: 'Edit step 1' }).click();
  await page.getByText('Drop rows that have no match').click();
  await expectAccessible(page);
  await page.getByRole('dialog').getByRole('button', { name: 'Save' }).click();
  await expect(page.getByText('15 rows · 7 variables')).toBeVisible();

  await page.getByRole('button', { name: 'Square' }).click();
  await list.getByRole('button', { name: 'Move step 2', exact: true }).click();
  await page.getByRole('menuitem', { name: 'Move up' }).click();
  await expect(list.getByRole('button', { name: 'Edit step 1' })).toHaveText('firm_sq = firm^2');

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
