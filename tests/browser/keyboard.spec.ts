import { expect } from '@playwright/test';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { builder, button, coefficient, formula, modelButtons, results } from '../support/builder';
import { command, palette, press } from '../support/keyboard';
import { FIRMS, test, writeFile } from '../support/window';

// Only `page.keyboard` acts here: no click, no `focus` and no `fill`.
test('the main story is done by keyboard alone', async ({ page, launch }) => {
  const data = writeFile('firms.csv', FIRMS);
  const [table, project] = ['table.tex', 'study.clusterwise'].map((name) => join(dirname(data), name));
  const search = builder(page).getByRole('combobox', { name: 'Search variables' });

  async function enter(field, text) {
    await expect(field).toBeFocused();
    await page.keyboard.insertText(text);
    await press(page, 'Enter');
  }
  async function chooseFile(path) {
    await expect(page.getByLabel('File name')).toBeFocused();
    await press(page, 'ControlOrMeta+A');
    await enter(page.getByLabel('File name'), path);
    await expect(page.getByLabel('File name')).toBeHidden();
  }
  /** The limit keeps the way short. */
  async function tabTo(target, most) {
    const isFocused = () => target.evaluate((element) => element.matches(':focus'));
    for (let presses = 0; presses < most && !(await isFocused()); presses++) await press(page, 'Tab');
    await expect(target).toBeFocused();
    // A chip draws the ring around both of its buttons.
    await expect(page.locator('.chip:focus-within, :focus').first()).toHaveCSS('outline-style', 'solid');
  }

  await launch();
  await tabTo(button(page, 'Open a file…'), 5);
  await press(page, 'Enter');
  await chooseFile(data);
  await expect(button(page, 'Import')).toBeEnabled();
  await press(page, 'Enter');

  // The button that had the focus is gone with the Welcome screen.
  await expect(page.getByRole('region', { name: 'Variables' })).toBeFocused();
  await tabTo(button(page, 'New variable'), 1);
  await press(page, 'Enter');
  await expect(page.getByLabel('Name', { exact: true })).toBeFocused();
  await page.keyboard.insertText('log_wage');
  await press(page, 'Tab', 'Tab');
  await enter(page.getByRole('textbox', { name: 'Expression' }), 'log(wage)');
  await expect(page.getByText('60 rows · 7 variables')).toBeVisible();
  await expect(button(page, 'New variable')).toBeFocused();

  await press(page, 'ControlOrMeta+Shift+M');
  for (const name of ['log_wage', 'hours', 'sector']) await enter(search, name);
  await tabTo(button(builder(page), 'sector'), 9);
  await press(page, 'Delete');
  await expect(button(page, 'Fill Regressors')).toBeFocused();
  await tabTo(button(page, 'Fill Fixed effects'), 3);
  await press(page, 'Enter');
  await enter(search, 'firm');
  await command(page, 'cluster', 'Fill Cluster');
  await enter(search, 'firm');
  await expect(formula(page)).toHaveValue('log_wage ~ hours | firm');
  await expect(results(page)).toContainText('12 clusters of firm');
  await expect(
    page.locator('[aria-live]').getByText('Results of (1) are ready: 1 coefficient, 59 rows'),
  ).toBeAttached();

  await press(page, 'ControlOrMeta+D', 'ControlOrMeta+Shift+F', ...Array(' | firm'.length).fill('ArrowLeft'));
  await enter(formula(page), ' + log(year)');
  await expect(coefficient(page, 'log(year)')).toBeVisible();
  await press(page, 'F6');
  await expect(results(page)).toBeFocused();
  await expect(results(page)).toHaveCSS('outline-style', 'solid');
  await press(page, 'Alt+ArrowUp');
  await expect(formula(page)).toHaveValue('log_wage ~ hours | firm');

  await press(page, 'ControlOrMeta+3');
  await expect(page.getByRole('table', { name: /^Ranking by/ }).getByRole('rowheader')).toHaveCount(2);
  await expect(page.getByRole('region', { name: 'Models to compare' })).toBeFocused();

  await press(page, 'ControlOrMeta+E');
  await expect(page.getByRole('menuitem', { name: 'LaTeX…' })).toBeFocused();
  await press(page, 'Enter');
  await chooseFile(table);
  await expect(page.getByText(`Exported to ${table}`)).toBeVisible();
  expect(readFileSync(table, 'utf8')).toMatch(/\(1\).*\(2\)[^]*hours[^]*log\(year\)/);
  await expect(page.locator('main :focus')).toBeVisible();

  await press(page, 'ControlOrMeta+S');
  await chooseFile(project);
  await expect(page.getByTestId('save-state')).toHaveText('Saved');
  expect(existsSync(project)).toBe(true);
  await press(page, 'ControlOrMeta+S');
  await expect(page.getByText('Every edit is already saved')).toBeVisible();
});

test('the palette finds examples, models, tabs and variables, and gives the focus back', async ({
  page,
  launch,
}) => {
  await launch();
  await command(page, 'school', 'A simulated school experiment');
  await expect(coefficient(page, 'tutoring')).toBeVisible();

  await press(page, 'ControlOrMeta+Shift+F', '?', 'Backspace', 'ControlOrMeta+K', 'ArrowDown');
  const second = page.getByRole('dialog').getByRole('option').nth(1);
  await expect(palette(page)).toHaveAttribute('aria-activedescendant', await second.getAttribute('id'));
  await expect(second).toContainText(/Save.*(Ctrl|⌘)S/);
  await press(page, 'Escape');
  await expect(formula(page)).toBeFocused();

  await command(page, 'diagn', 'Diagnostics');
  await expect(page.getByRole('tab', { name: 'Diagnostics' })).toHaveAttribute('aria-selected', 'true');
  await command(page, 'model 2', '(2)');
  await expect(formula(page)).toHaveValue('score ~ tutoring + baseline');
  await command(page, 'delete', 'Delete model');
  await expect(modelButtons(page)).toHaveCount(3);
  await expect(button(page, 'Undo')).toBeEnabled();
  await command(page, 'undo', 'Undo');
  await expect(modelButtons(page)).toHaveCount(4);

  await command(page, 'distance');
  await expect(page.getByRole('option', { name: /^distance/ })).toHaveAttribute('aria-selected', 'true');
  await command(page, 'exp word', 'Export table as Word');
  await expect(page.getByLabel('File name')).toHaveValue(/\.docx$/);
  await press(page, 'Escape');
  await expect(page.getByRole('dialog')).toBeHidden();
  await command(page, 'dark', 'Dark theme');
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
});
