import { expect } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expectAccessible, FIRMS, goTo, test, writeFile } from '../support/window';

const MODELS = [
  { name: 'Short', formula: 'wage ~ hours', cluster: ['firm'] },
  { name: 'Long', formula: 'wage ~ hours + `R&D_share % #1`', cluster: ['firm'] },
];

test('a coefficient is shown under each method and level, kept, and exported', async ({ page, launch }) => {
  const folder = dirname(writeFile('firms.csv', FIRMS));
  await launch({
    file: writeFile('study.json', JSON.stringify({ version: 1, data: 'firms.csv', models: MODELS }), folder),
  });
  await page.getByRole('tab', { name: 'Robustness' }).click();
  const table = page.getByRole('table', { name: 'hours under each method' });
  await expect(table).toContainText('By firm (12 clusters)');
  await expect(table.getByRole('row', { name: /in use/ })).toContainText('Jackknife');
  await expect(table.getByRole('row', { name: /^Wild cluster bootstrap/ })).toContainText(/−1\.\d{3}/);
  await expect(page.getByRole('note')).toContainText('The conclusion holds');

  await page.getByRole('button', { name: 'Two-way with firm' }).click();
  await page.getByRole('dialog').getByRole('option', { name: 'year' }).click();
  await expect(table).toContainText('By firm and year (12 and 5 clusters)');
  await expectAccessible(page);

  const saveAs = async (name) => {
    await page.getByLabel('File name').fill(join(folder, name));
    await page.keyboard.press('Enter');
    await expect(page.getByRole('status').filter({ hasText: name })).toBeVisible();
    return readFileSync(join(folder, name), 'utf8');
  };
  await page.getByRole('button', { name: 'Export', exact: true }).click();
  await page.getByRole('menuitem', { name: 'LaTeX' }).click();
  expect(await saveAs('methods.tex')).toContain('By firm and year');

  await page.emulateMedia({ colorScheme: 'dark' });
  await page.getByRole('button', { name: 'Export figure' }).press('Enter');
  await page.getByRole('button', { name: 'Save SVG' }).click();
  const svg = await saveAs('methods.svg');
  expect(svg).toContain('fill="#ffffff"');
  const text = await page.evaluate((source) => {
    const figure = new DOMParser().parseFromString(source, 'image/svg+xml');
    return figure.querySelector('parsererror') ? null : figure.documentElement.textContent;
  }, svg);
  expect(text).toContain('Jackknife, in use');

  await goTo(page, 'Compare');
  await page.getByRole('button', { name: 'Across standard errors' }).click();
  await page.getByRole('menuitem', { name: 'Short' }).click();
  await expect(table).toContainText('By firm and year');
});
