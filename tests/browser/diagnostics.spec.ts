import { expect } from '@playwright/test';
import { dirname } from 'node:path';
import { button, choose, coefficient, modelButtons, results } from '../support/builder';
import { expectAccessible, test, writeFile } from '../support/window';

/** Eight towns of 150 rows. The slope is 1, but 9 in the first town. */
const TOWNS = [
  'town,x,z,y',
  ...Array.from({ length: 1200 }, (_, row) => {
    const [town, x] = [Math.floor(row / 150), (row % 10) - 4.5];
    return [
      town ? `Town ${town}` : '<b>Odd</b>',
      x,
      (row * 7) % 11,
      (town ? 1 : 9) * x + (Math.floor(row / 10) % 3),
    ].join();
  }),
].join('\n');

test('the influential cluster is named, shows its rows, and is left out of a copy', async ({
  page,
  launch,
}) => {
  const models = [{ formula: 'y ~ z + x', cluster: ['town'] }];
  const folder = dirname(writeFile('data.csv', TOWNS));
  await launch({
    file: writeFile('study.json', JSON.stringify({ version: 1, data: 'data.csv', models }), folder),
  });
  await page.getByRole('tab', { name: 'Diagnostics' }).click();
  await choose(page, 'Coefficient', 'x');
  const first = results(page)
    .getByRole('table', { name: 'Most influential clusters' })
    .getByRole('row')
    .nth(1);
  await expect(first).toContainText(/<b>Odd<\/b>.*1\.000/);
  await expect(results(page).getByRole('img', { name: /^Residuals against/ })).toBeVisible();
  await expectAccessible(page);

  const dialog = page.getByRole('dialog', { name: 'town = <b>Odd</b>' });
  await results(page)
    .getByRole('img', { name: /^Estimate without/ })
    .getByText('<b>Odd</b>')
    .click();
  await expect(dialog).toContainText('1–100 of the 150');
  await page.keyboard.press('Escape');
  await first.getByRole('button').press('Enter');
  await button(dialog, 'Next rows').click();
  await expect(dialog.getByRole('rowheader').first()).toHaveText('101');
  await button(dialog, 'Copy the model without this cluster').click();
  await expect(modelButtons(page)).toHaveCount(2);
  await expect(results(page)).toContainText('all 7 clusters');
  await page.getByRole('tab', { name: 'Estimates' }).click();
  await expect(coefficient(page, 'x').getByRole('cell').first()).toContainText('1.00');
});
