import { expect } from '@playwright/test';
import { dirname } from 'node:path';
import { connect } from '../support/api';
import {
  builder,
  button,
  chipMenu,
  choose,
  closeMenu,
  coefficient,
  estimated,
  fill,
  formula,
  modelButtons,
  pick,
  results,
  slot,
  variable,
} from '../support/builder';
import { expectAccessible, FIRMS, goTo, reloadOnceSaved, test, writeFile } from '../support/window';

function study(models, csv = FIRMS) {
  const folder = dirname(writeFile('data.csv', csv));
  return { file: writeFile('study.json', JSON.stringify({ version: 1, data: 'data.csv', models }), folder) };
}

const HOURS = { formula: 'wage ~ hours', cluster: ['firm'] };

test('a model is built by dragging and by the menus of its chips', async ({ page, launch }) => {
  await launch(study([{ formula: '' }]));
  await expect(results(page)).toContainText('Choose the outcome');
  await variable(page, 'wage').dblclick();
  await variable(page, 'hours').dragTo(slot(page, 'Regressors'));
  await variable(page, 'firm').dragTo(slot(page, 'Cluster'));
  await pick(page, 'sector');
  await expect(formula(page)).toHaveValue('wage ~ hours + sector');
  await expect(coefficient(page, 'sector=retail')).toBeVisible();
  await expectAccessible(page);

  for (const chip of ['wage', 'hours']) {
    await (await chipMenu(page, chip)).getByRole('checkbox', { name: 'Take the logarithm' }).click();
    await closeMenu(page);
  }
  await chipMenu(page, 'sector');
  await choose(page, 'Reference level', /^retail/);
  await expectAccessible(page);
  await closeMenu(page);
  await expect(formula(page)).toHaveValue('log(wage) ~ log(hours) + factor(sector, ref = "retail")');

  // A user's text stays text in the table, the plot and its tooltip.
  await expect(coefficient(page, 'sector=<b>steel</b>')).toBeVisible();
  const plot = results(page).getByRole('img', { name: /^Plot of the coefficients/ });
  await expect(plot.locator('text', { hasText: 'sector=<b>steel</b>' })).toBeVisible();
  await plot.locator('svg path').last().hover({ force: true });
  await expect(plot.locator('.chart-tip strong')).toHaveText('sector=<b>steel</b>');
  await expect(page.locator('b')).toHaveCount(0);

  // The choice of plotted terms is saved, and a screen reader gets each figure whole.
  await button(results(page), '2 of 3 coefficients').click();
  await page.getByRole('checkbox', { name: 'log(hours)' }).click();
  await closeMenu(page);
  await estimated(page);
  await reloadOnceSaved(page);
  await goTo(page, 'Models');
  await expect(button(results(page), '1 of 3 coefficients')).toBeVisible();
  await expect(coefficient(page, 'log(hours)').getByRole('cell').first()).toHaveAccessibleName(/^−\d\.\d+$/);

  await fill(page, 'Fixed effects', 'year', 'sector');
  await button(await chipMenu(page, 'year'), 'sector').click();
  await expect(formula(page)).toHaveValue(/\| year\^sector$/);
  await expect(coefficient(page, 'sector=<b>steel</b>')).toContainText('Omitted');
  await fill(page, 'Weights', 'hours');
  await expect(results(page)).toContainText('weighted by hours');
  await expect(results(page)).not.toContainText(/NaN|null|undefined/);
});

test('the keyboard alone builds a model among thousands of variables', async ({ page, launch }) => {
  const names = Array.from({ length: 3000 }, (_, index) => `v${index}`);
  const rows = Array.from({ length: 24 }, (_, row) =>
    names.map((_, column) => (row * row + column * row) % (5 + (column % 7))),
  );
  await launch(study([{ formula: '' }], [names, ...rows].join('\n')));
  await expect(variable(page, 'v0')).toBeVisible();
  expect(await builder(page).getByRole('option').count()).toBeLessThan(60);

  async function press(...keys) {
    for (const key of keys) await page.keyboard.press(key);
  }
  async function tabTo(target) {
    const isFocused = () => target.evaluate((element) => element === element.ownerDocument.activeElement);
    for (let presses = 0; presses < 15 && !(await isFocused()); presses++) await press('Tab');
    await expect(target).toBeFocused();
  }
  async function enter(name) {
    await page.keyboard.type(name);
    await press('Enter');
  }
  await builder(page).getByRole('combobox', { name: 'Search variables' }).focus();
  await enter('v2999');
  await enter('v12');
  await press('ArrowDown', 'ArrowDown', 'Enter');
  await expect(formula(page)).toHaveValue('v2999 ~ v12 + v1');

  await tabTo(button(page, 'v12'));
  await press('Enter');
  await expect(page.getByRole('radio', { name: 'Linear' })).toBeFocused();
  await press('ArrowRight');
  await closeMenu(page);
  await expect(button(page, 'poly(v12, 2)')).toBeFocused();
  await press('Tab', 'Delete');
  await tabTo(button(page, 'Fill Cluster'));
  await press('Enter');
  await enter('v6');
  await expect(formula(page)).toHaveValue('v2999 ~ poly(v12, 2)');
  await expect(results(page)).toContainText('clusters of v6');
});

test('a typed formula becomes chips, and a fault is marked where it is', async ({ page, launch }) => {
  await launch(study([HOURS]));
  await formula(page).fill('wage ~ hours + yaer');
  await expect(builder(page).locator('mark')).toHaveText('yaer');
  await expect(builder(page).getByRole('alert')).toContainText('Did you mean "year"?');
  await expect(coefficient(page, 'hours')).toBeVisible();

  await formula(page).fill('wage ~ hours + ) ');
  await formula(page).press('Enter');
  await expect(builder(page).locator('mark')).toHaveText(')');
  await expect(results(page).getByRole('alert')).toBeVisible();
  await expect(coefficient(page, 'hours')).toBeHidden();

  await formula(page).fill('wage ~ hours * `R&D_share % #1`');
  await expect(button(slot(page, 'Regressors'), 'hours:`R&D_share % #1`')).toBeVisible();
  await expect(formula(page)).toHaveValue('wage ~ hours * `R&D_share % #1`');
  await button(page, 'Undo').click();
  await button(page, 'Undo').click();
  await expect(formula(page)).toHaveValue('wage ~ hours');
});

test('the sample, the standard errors and the level reach the results', async ({ page, launch }) => {
  await launch(study([HOURS]));
  await button(page, 'Add condition…').click();
  await button(page, 'Keep rows where').click();
  await page.getByRole('dialog').getByRole('option', { name: 'year' }).click();
  await choose(page, 'Relation', 'is at least');
  await choose(page, 'Value', /^2003/);
  await button(page, 'Add condition').click();
  const sample = page.getByRole('textbox', { name: 'Sample' });
  await expect(sample).toHaveValue('year >= 2003');
  await expect(results(page).getByRole('row', { name: /^Used/ })).toContainText('35');
  await sample.fill('yr > 1');
  await expect(builder(page).locator('mark')).toHaveText('yr');
  await sample.fill('');
  await expect(results(page).getByRole('row', { name: /^Used/ })).toContainText('59');

  await choose(page, 'Standard errors', /^Cluster-robust/);
  await choose(page, 'Confidence', '90%');
  await expect(results(page)).toContainText('90% interval');
  await expect(coefficient(page, 'hours').locator('.df')).toHaveText('11');

  await button(slot(page, 'Cluster'), 'Remove firm').click();
  await expect(results(page).getByRole('alert')).toContainText('need a cluster variable');
  await button(results(page), 'Use the default standard errors').click();
  await expect(results(page)).toContainText('Robust (HC1) standard errors');
});

test('an id used as a factor is absorbed in one click', async ({ page, launch }) => {
  const rows = Array.from({ length: 8000 }, (_, row) => [row >> 1, (row * row) % 17, (row * 7) % 11]);
  await launch(study([{ formula: 'y ~ x + factor(id)' }], ['id,x,y', ...rows].join('\n')));
  await button(results(page), 'Absorb id as a fixed effect').click();
  await expect(formula(page)).toHaveValue('y ~ x | id');
  await expect(coefficient(page, 'x')).toBeVisible();
});

test('a slow model waits for a click, and can be cancelled', async ({ page, launch }) => {
  const rows = Array.from({ length: 120_000 }, (_, row) => [
    Math.floor(row / 20),
    (row * 7919) % 6007,
    (row * 104_729) % 5003,
    row % 997,
    (row * row) % 17,
    (row * 7) % 11,
  ]);
  await launch(
    study([{ formula: 'y ~ x | a + b + c', cluster: ['g'] }], ['a,b,c,g,x,y', ...rows].join('\n')),
  );
  await expect(modelButtons(page)).toContainText('Waiting for you');
  await button(results(page), 'Estimate now').click();
  await expect(results(page).getByRole('progressbar')).toBeVisible();
  await button(results(page), 'Cancel').click();
  await expect(results(page).getByRole('note')).toContainText(/cancelled/i);
  await expect(button(results(page), 'Estimate now')).toBeVisible();
});

test('old results are dimmed until an edit has been estimated', async ({ page, launch }) => {
  await launch(study([HOURS]));
  await expect(coefficient(page, 'hours')).toBeVisible();
  const gate = Promise.withResolvers();
  await page.route('**/api/project/edit', (route) => gate.promise.then(() => route.continue()));
  await pick(page, 'year');
  await expect(results(page).locator('.stale')).toContainText('hours');
  gate.resolve();
  await expect(coefficient(page, 'year')).toBeVisible();
  await estimated(page);
  await expect(results(page).locator('.stale')).toHaveCount(0);
});

test('models are duplicated, renamed, reordered and deleted', async ({ page, launch }) => {
  await launch(study([HOURS]));
  const names = modelButtons(page).locator('.name');
  async function act(name, action) {
    await button(page, `Actions for ${name}`).click();
    await page.getByRole('menuitem', { name: action }).click();
  }
  await button(page, 'Duplicate').click();
  await button(page, 'New model').click();
  await act('(2)', 'Rename…');
  await page.getByLabel('Name', { exact: true }).fill('(1)');
  await expect(page.getByRole('alert')).toContainText('Another model has this name');
  await page.getByLabel('Name', { exact: true }).fill('Main');
  await page.keyboard.press('Enter');
  await act('Main', 'Move up');
  await expect(names).toHaveText(['Main', '(1)', '(3)']);
  await modelButtons(page).last().dragTo(modelButtons(page).first());
  await expect(names).toHaveText(['(3)', 'Main', '(1)']);
  await act('(3)', 'Delete');
  await expect(builder(page).getByRole('heading', { level: 2 })).toHaveText('Main');
  await button(page, 'Undo').click();
  await expect(names).toHaveText(['(3)', 'Main', '(1)']);
});

test('Compare keeps apart what cannot be compared, and says why', async ({ page, launch }) => {
  const others = ['wage ~ hours + year', 'log(wage) ~ hours', 'wage ~ nothing', ''];
  const server = await launch(study([HOURS, ...others.map((formula) => ({ ...HOURS, formula }))]));
  await goTo(page, 'Compare');
  await expect(page.getByRole('note')).toContainText([
    'The outcomes differ',
    '“(4)” is not ranked',
    '“(5)” is not ranked',
  ]);
  await expect(page.getByRole('heading', { name: '(3) stands apart' })).toBeVisible();
  await expect(page.getByText('Best', { exact: true })).toHaveCount(1);
  await expect(page.getByRole('table', { name: 'hours across models' }).getByRole('rowheader')).toHaveText([
    /\(1\)\s*wage/,
    /\(2\)\s*wage/,
    /\(3\)\s*log\(wage\)/,
  ]);
  await expectAccessible(page);

  for (const name of [/^\(3\)/, /^\(4\)/, /^\(5\)/]) await page.getByRole('checkbox', { name }).click();
  await expect(page.getByRole('note')).toHaveCount(0);
  await choose(page, 'Coefficient', 'year');
  await expect
    .poll(async () => (await connect(server.url).call('app/state')).open.project.document.compare)
    .toEqual({ leftOut: Array(3).fill(expect.any(String)), term: 'year' });
  await expect(page.getByRole('table', { name: 'year across models' }).getByRole('rowheader')).toHaveText([
    '(2)',
  ]);
  await button(page.getByRole('table', { name: 'Ranking by CCV' }), '(2)').click();
  await expect(formula(page)).toHaveValue('wage ~ hours + year');
});
