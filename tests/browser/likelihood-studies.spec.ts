import { expect } from '@playwright/test';
import { dirname } from 'node:path';
import { button, results } from '../support/builder';
import { goTo, test, writeFile } from '../support/window';

/** The count is 0 wherever `kind` is rare. */
const CSV = [
  'g,y,x,a,kind',
  ...Array.from({ length: 240 }, (_, i) => {
    const [x, a, kind] = [Math.sin(i), Math.cos(2.3 * i), i % 40 ? (i % 3 ? 'p' : 'q') : 'rare'];
    const y = kind === 'rare' ? 0 : Math.floor(Math.exp(1 + 0.5 * x + 0.4 * a + Math.cos(i * i)));
    return [i % 12, y, x, a, kind].join();
  }),
].join('\n');

test('Poisson models are diagnosed, searched and compared on the deviance', async ({ page, launch }) => {
  const poisson = { estimator: 'poisson', cluster: ['g'] };
  const models = [
    { ...poisson, name: 'Small', formula: 'y ~ x', studies: { search: { candidates: ['a', 'kind'] } } },
    { ...poisson, name: 'Large', formula: 'y ~ x + a + kind' },
    { name: 'Linear', formula: 'y ~ x', cluster: ['g'] },
  ];
  const folder = dirname(writeFile('data.csv', CSV));
  await launch({
    file: writeFile('study.json', JSON.stringify({ version: 1, data: 'data.csv', models }), folder),
  });
  await goTo(page, 'Models');
  await page.getByRole('tab', { name: 'Diagnostics' }).click();
  await expect(page.getByRole('columnheader', { name: 'One step without' })).toBeVisible();
  await expect(results(page)).toContainText('Pearson residual');
  await expect(page.getByRole('tab', { name: 'Check' })).toHaveCount(0);

  await page.getByRole('tab', { name: 'Search' }).click();
  await expect(results(page)).toContainText('4 models on 234 rows in 12 clusters');
  await expect(results(page)).toContainText('There is no model average');
  const searched = page
    .getByRole('table', { name: 'Models searched' })
    .getByRole('row', { name: /^a \+ kind/ });
  const ccv = await searched.getByRole('cell').nth(1).innerText();

  await goTo(page, 'Compare');
  const comparison = page.getByRole('region', { name: 'Comparison' });
  await expect(comparison).toContainText(
    'The estimators differ: Poisson in Small and Large; Least squares in Linear.',
  );
  await button(comparison, 'Use the common sample').click();
  await expect(comparison).toContainText('Large predicts best by CCV among these 2');
  await expect(comparison).toContainText('sums the deviance');
  await expect(comparison.getByRole('table', { name: 'Ranking by CCV' }).first()).toContainText(ccv);
});
