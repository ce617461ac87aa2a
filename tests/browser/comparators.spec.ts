import { expect } from '@playwright/test';
import { dirname } from 'node:path';
import { expectAccessible, test, writeFile } from '../support/window';

const names = Array.from({ length: 12 }, (_, j) => `x${j + 1}`);
const rows = Array.from({ length: 90 }, (_, i) => {
  const [noise, d, ...xs] = Array.from({ length: 14 }, (_, j) => Math.sin((i + 1) ** 2 * (j + 1.3)));
  return [noise + d + 3 * xs[0] + 3 * xs[1], d, i % 15, ...xs].join();
});
const MODEL = {
  estimator: 'post-lasso',
  formula: `y ~ d + ${names.join(' + ')}`,
  ungrouped: ['d'],
  cluster: ['firm'],
};

test('the estimators are set side by side', async ({ page, launch }) => {
  const folder = dirname(writeFile('wide.csv', [`y,d,firm,${names.join()}`, ...rows].join('\n')));
  await launch({
    file: writeFile('wide.json', JSON.stringify({ version: 1, data: 'wide.csv', models: [MODEL] }), folder),
  });
  await page.getByRole('tab', { name: 'Comparators' }).click();
  const table = page.getByRole('table', { name: /under each estimator/ });
  await expect(table.getByRole('columnheader', { name: /in use/ })).toContainText('Post-lasso');
  await expect(
    table
      .getByRole('row', { name: /^Coefficients for 12 terms/ })
      .getByRole('cell')
      .last(),
  ).toHaveText('12');
  await expect(table.getByRole('row', { name: /^Out-of-fold error/ }).getByRole('cell')).toHaveText(
    Array(4).fill(/^\d/),
  );
  await expectAccessible(page);
});
