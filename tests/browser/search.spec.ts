import { expect } from '@playwright/test';
import { dirname } from 'node:path';
import { button, formula, results } from '../support/builder';
import { expectAccessible, goTo, test, writeFile } from '../support/window';

const CSV = [
  'g,y,x,a,b,kind',
  ...Array.from({ length: 80 }, (_, i) => {
    const [x, a, b] = [Math.sin(i), Math.cos(2.3 * i), Math.sin(0.7 * i * i)];
    return [i % 10, x + 2 * a + Math.cos(i * i), x, a, i % 16 ? b : '', i % 3 ? '<b>p</b>' : 'q'].join();
  }),
].join('\n');

test('a search is built by clicking, and its best candidate becomes a model with the same CCV', async ({
  page,
  launch,
}) => {
  const folder = dirname(writeFile('data.csv', CSV));
  const models = [{ formula: 'y ~ x', cluster: ['g'] }];
  await launch({
    file: writeFile('study.json', JSON.stringify({ version: 1, data: 'data.csv', models }), folder),
  });
  await goTo(page, 'Models');
  await page.getByRole('tab', { name: 'Search' }).click();
  await button(page, 'Add candidates').click();
  const picker = page.getByRole('dialog');
  for (const name of ['a', 'b', 'kind'])
    await picker.getByRole('option').getByText(name, { exact: true }).click();
  await page.keyboard.press('Escape');
  await expect(results(page)).toContainText('8 models on 75 rows in 10 clusters');
  await expect(results(page)).toContainText('Inference after selection is not adjusted');

  await button(results(page), 'kind').click();
  await page.getByRole('menuitem', { name: 'Join b in a block' }).click();
  await expect(results(page)).toContainText('4 models on 75 rows');
  await expect(page.getByRole('table', { name: 'Averaged coefficients' })).toContainText('(Intercept)');
  await expectAccessible(page);

  const best = page.getByRole('table', { name: 'Models searched' }).getByRole('row').nth(1);
  const ccv = await best.getByRole('cell').nth(1).innerText();
  await button(best, 'Make a model: a').click();
  await expect(formula(page)).toHaveValue('y ~ x + a');
  await page.getByRole('tab', { name: 'Estimates' }).click();
  await expect(results(page)).toContainText(ccv);
});
