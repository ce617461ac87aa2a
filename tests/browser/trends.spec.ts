import { expect } from '@playwright/test';
import { dirname } from 'node:path';
import { builder, button, chipMenu, coefficient, formula, results } from '../support/builder';
import { expectAccessible, goTo, test, writeFile } from '../support/window';

const lines = Array.from({ length: 3000 }, (_, row) =>
  [Math.floor(row / 5), 2001 + (row % 5), Math.sin(row * row), Math.cos(3 * row * row)].join(),
);

test('unit trends are absorbed by a click, changed on the chip, and get a row in the table', async ({
  page,
  launch,
}) => {
  const folder = dirname(writeFile('data.csv', ['id,year,x,y', ...lines].join('\n')));
  const models = [{ name: 'Trends', formula: 'y ~ x + factor(id):year | year', cluster: ['id'] }];
  const analysis = { version: 1, data: 'data.csv', models, tables: [{ title: 'Main', models: ['Trends'] }] };
  await launch({ file: writeFile('study.json', JSON.stringify(analysis), folder) });

  await button(results(page), 'Absorb id[year]').click();
  await expect(formula(page)).toHaveValue('y ~ x | year + id[year]');
  await expect(coefficient(page, 'x')).toBeVisible();

  await button(await chipMenu(page, 'id[year]'), 'Remove the trend').click();
  await expect(formula(page)).toHaveValue('y ~ x | year + id');
  const trends = page.getByRole('group', { name: 'Add a trend' });
  await chipMenu(page, 'id');
  await button(trends, 'year').click();
  await chipMenu(page, 'id[year]');
  await expectAccessible(page);
  await button(trends, 'year^2').click();
  await expect(button(builder(page), 'id[year, year^2]')).toBeVisible();

  await goTo(page, 'Tables');
  for (const label of ['id fixed effects', 'id × year slopes', 'id × year^2 slopes'])
    await expect(page.getByRole('row').filter({ hasText: label })).toContainText('Yes');
});
