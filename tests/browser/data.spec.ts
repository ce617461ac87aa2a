import { expect } from '@playwright/test';
import { expectAccessible, FIRMS, test, writeFile } from '../support/window';

const variable = (page, name) =>
  page
    .getByRole('listbox', { name: 'Variables' })
    .getByRole('option')
    .filter({ has: page.getByText(name, { exact: true }) });
const cell = (page, row, column) =>
  page.locator(`[aria-rowindex="${row + 1}"] > [aria-colindex="${column + 1}"]`);

test('a computed variable is completed, checked, previewed, edited, deleted and brought back', async ({
  page,
  launch,
}) => {
  await launch({ file: writeFile('firms.csv', FIRMS) });
  await expect(cell(page, 2, 3)).toHaveText('11.5');
  await expect(cell(page, 3, 3)).toHaveText('NA');
  await expect(cell(page, 2, 6)).toHaveText('<b>steel</b>');
  await expect(variable(page, 'wage')).toContainText('1 missing');
  await expectAccessible(page);

  await page.getByRole('button', { name: 'New variable' }).click();
  await page.getByLabel('Name', { exact: true }).fill('wage');
  await expect(page.getByRole('alert')).toContainText('already a variable');
  await page.getByLabel('Name', { exact: true }).fill('pay');
  const expression = page.getByRole('textbox', { name: 'Expression' });
  await expression.fill('2 * wgae + 1');
  await expect(page.locator('mark')).toHaveText('wgae');
  await expression.fill('R');
  await expect(page.getByRole('option', { name: /R&D_share/ })).toBeVisible();
  await expectAccessible(page);
  await expression.press('Enter');
  await expect(expression).toHaveValue('`R&D_share % #1`');
  await expression.fill('2 * wage');
  await expect(page.getByRole('region', { name: 'Preview' })).toContainText(/1 missing\s*20\s*23\s*NA/);
  await expression.press('Enter');
  await expect(cell(page, 2, 7)).toHaveText('23');

  await page.getByRole('button', { name: 'Edit variable' }).click();
  await expression.fill('-wage');
  await expression.press('Enter');
  await expect(cell(page, 2, 7)).toHaveText('−11.5');

  await page.getByRole('button', { name: 'Square' }).click();
  await expect(cell(page, 2, 8)).toHaveText('132.25');
  await variable(page, 'pay').click();
  await page.getByRole('button', { name: 'Delete variable' }).click();
  await expect(page.getByRole('dialog')).toContainText('used by variable pay_sq');
  await expectAccessible(page, '[role=dialog]');
  await page.getByRole('button', { name: 'Delete', exact: true }).click();
  await expect(variable(page, 'pay_sq')).toContainText('Cannot be computed');
  await page.keyboard.press('ControlOrMeta+Z');
  await expect(variable(page, 'pay')).toBeVisible();
  await page.getByRole('button', { name: 'Redo' }).click();
  await expect(variable(page, 'pay')).toBeHidden();
});

test('a declared panel allows lags, and a faulty one is explained', async ({ page, launch }) => {
  await launch({ file: writeFile('firms.csv', FIRMS) });
  async function choose(role, name) {
    await page.getByRole('button', { name: role, exact: true }).click();
    await page.getByRole('dialog').getByLabel('Search variables').fill(name);
    await page.keyboard.press('Enter');
  }
  await page.getByLabel('Search variables').fill('wag');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('button', { name: 'Lag' })).toBeDisabled();
  await choose('Unit', 'sector');
  await choose('Time', 'year');
  await expect(page.getByRole('region', { name: 'Panel' }).getByRole('alert')).toContainText('2001');
  await choose('Unit', 'firm');
  await page.getByRole('button', { name: 'Lag' }).click();
  await expect(cell(page, 2, 7)).toHaveText('10.0');
  await expect(cell(page, 6, 7)).toHaveText('NA');
});

test('a grid taller than a browser allows reaches every row by bar, wheel and keys', async ({
  page,
  launch,
}) => {
  const rows = 1_500_000;
  await launch({
    file: writeFile(
      'long.csv',
      `id,odd\n${Array.from({ length: rows }, (_, row) => `${row + 1},${row % 2}`).join('\n')}`,
    ),
  });
  const grid = page.getByRole('grid');
  const firstRow = page.getByRole('rowheader').first();

  await grid.hover();
  await page.mouse.wheel(0, 260);
  await expect(firstRow).toHaveText('11');
  await grid.evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await expect(cell(page, rows, 1)).toHaveText(String(rows));
  await expect(cell(page, rows, 1)).toBeInViewport({ ratio: 0.9 });
  await grid.press('ControlOrMeta+Home');
  await expect(firstRow).toHaveText('1');
  await grid.press('ControlOrMeta+ArrowDown');
  await grid.press('ArrowUp');
  await expect(page.getByText(`id = ${rows - 1}`)).toBeVisible();
  expect(await page.getByRole('row').count()).toBeLessThan(40);
});

test('a wide data set draws only the variables in view', async ({ page, launch }) => {
  const columns = Array.from({ length: 2000 }, (_, column) => column + 1);
  await launch({
    file: writeFile('wide.csv', [columns.map((column) => `v${column}`), columns, columns].join('\n')),
  });
  await page.getByRole('listbox', { name: 'Variables' }).press('End');
  await expect(cell(page, 1, 2000)).toHaveText('2000');
  await expect(cell(page, 1, 2000)).toBeInViewport();
  expect(await page.getByRole('columnheader').count()).toBeLessThan(20);
  expect(await page.getByRole('option').count()).toBeLessThan(40);
});
