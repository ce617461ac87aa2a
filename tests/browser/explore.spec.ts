import { expect } from '@playwright/test';
import { FIRMS, goTo, reloadOnceSaved, test, writeFile } from '../support/window';

test('rows are filtered and sorted under their own numbers, and a binned scatter plot is kept', async ({
  page,
  launch,
}) => {
  const tab = (name) => page.getByRole('tab', { name }).click();
  await launch({ file: writeFile('firms.csv', FIRMS) });
  await page.getByRole('columnheader', { name: 'wage' }).click();
  await page.getByRole('button', { name: 'Sort descending by wage' }).click();
  await page.getByLabel('Filter rows').fill('firm == 1');
  await page.getByLabel('Filter rows').press('Enter');
  await expect(page.getByRole('rowheader')).toHaveText(['5', '4', '2', '1', '3']);
  await goTo(page, 'Models');
  await goTo(page, 'Data');
  await expect(page.getByText(/5 of 60 rows.*models and exports are not affected/)).toBeVisible();

  await tab('Distribution');
  await expect(page.getByRole('row', { name: 'Median' })).toContainText('55');
  await tab('Missing values');
  await expect(page.getByRole('row', { name: 'Nothing missing' })).toContainText('59');

  await tab('Binned scatter');
  for (const [field, name] of [
    ['Outcome', 'wage'],
    ['Binned variable', 'hours'],
    ['Fixed effects', 'sector'],
  ]) {
    await page.getByLabel(field, { exact: true }).click();
    await page.getByRole('dialog').getByRole('option', { name }).click();
    if (field !== 'Fixed effects') await expect(page.getByLabel(field, { exact: true })).toBeFocused();
  }
  await expect(page.getByText(/59 rows in \d+ bins.*one regression/)).toBeVisible();
  await expect(page.getByText('wage is missing (1)')).toBeVisible();
  await reloadOnceSaved(page);
  await tab('Binned scatter');
  await expect(page.getByRole('img', { name: 'Binned scatter plot of wage against hours' })).toBeVisible();
});
