import { expect } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expectAccessible, FIRMS, goTo, test, writeFile } from '../support/window';

const MODELS = [
  { name: 'Short', formula: 'wage ~ hours', cluster: ['firm'] },
  { name: 'Long', formula: 'wage ~ hours + `R&D_share % #1` + factor(year)', cluster: ['firm'] },
  { name: 'Broken', formula: 'wage ~ nothing' },
];

test('the preview follows the options, and the export holds what it shows', async ({ page, launch }) => {
  const folder = dirname(writeFile('firms.csv', FIRMS));
  await launch({
    file: writeFile('study.json', JSON.stringify({ version: 1, data: 'firms.csv', models: MODELS }), folder),
  });
  await goTo(page, 'Tables');
  const table = page.getByRole('table');
  const hours = table.getByRole('row', { name: /^hours/ });
  await expect(page.getByRole('note')).toContainText('Broken is left out');
  await expect(table.getByRole('rowheader', { name: 'R&D_share % #1' })).toBeVisible();
  await expect(hours).toContainText(/−1\.\d{3}\*\*\*/);
  await expect(hours.locator('td')).toHaveCount(2);
  const points = await table
    .locator('td:last-child .whole')
    .evaluateAll((halves) => halves.map((half) => Math.round(half.getBoundingClientRect().right)));
  expect([points.length > 4, new Set(points).size]).toEqual([true, 1]);
  await expectAccessible(page);

  await page.getByRole('checkbox', { name: 'Broken' }).click();
  await page.getByRole('button', { name: 'Actions for Long' }).click();
  await page.getByRole('menuitem', { name: 'Move earlier' }).click();
  await page.getByRole('tab', { name: 'Text' }).click();
  await page.getByLabel('Title').fill('Wages <i>&</i> hours');
  await page.getByRole('tab', { name: 'Numbers' }).click();
  await page.getByLabel('Stars').click();
  await page.getByRole('option', { name: 'None' }).click();
  await page.getByRole('spinbutton', { name: 'Decimals' }).press('ArrowUp');
  await page.getByRole('tab', { name: 'Rows' }).click();
  await page.getByRole('button', { name: 'Actions for year=' }).first().click();
  await page.getByRole('menuitem', { name: 'Show as a Yes/No row' }).click();
  await expect(table.locator('thead')).toContainText(/Long\s*Short/);
  await expect(table.locator('caption')).toHaveText('Wages <i>&</i> hours');
  await expect(hours).toHaveText(/^hours(\s*−1\.\d{4}){2}\s*$/);
  await expect(table.getByRole('row', { name: /year/ })).toHaveText([/Yes\s*No/]);
  await expect(page.getByRole('note')).toBeHidden();

  for (const [format, extension] of Object.entries({ LaTeX: 'tex', Word: 'docx' })) {
    await page.getByRole('button', { name: 'Export', exact: true }).click();
    await page.getByRole('menuitem', { name: `${format}…` }).click();
    await page.getByLabel('File name').fill(join(folder, 'wages'));
    await page.keyboard.press('Enter');
    await expect(page.getByRole('status').filter({ hasText: `wages.${extension}` })).toBeVisible();
  }
  const [, decimals] = /−1\.(\d{4})/.exec(await hours.textContent());
  expect(readFileSync(join(folder, 'wages.tex'), 'utf8')).toContain(decimals);
  expect(readFileSync(join(folder, 'wages.docx'), 'latin1')).toContain('word/document.xml');
});

test('without models, the screen says where to make one', async ({ page, launch }) => {
  await launch({ file: writeFile('firms.csv', FIRMS) });
  await goTo(page, 'Tables');
  await page.getByRole('button', { name: 'Go to Models' }).click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Models');
});
