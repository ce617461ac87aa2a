import { expect } from '@playwright/test';
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { builder, button, coefficient, estimated, results } from '../support/builder';
import { LAUNCHER } from '../support/server';
import { expectAccessible, goTo, reloadOnceSaved, test, writeFile } from '../support/window';

/** Simulated: twelve clinics, of which the odd ones are treated. */
const rows = Array.from({ length: 120 }, (_, row) => {
  const treated = row % 2;
  const visits = [0, 1, 0, 2, 9, 1, 3][row % 7] * (2 - treated);
  return { clinic: row % 12, treated, patients: 10 + (row % 5), visits };
});
const CSV = [Object.keys(rows[0]), ...rows.map(Object.values)].join('\n');
const total = (name, arm) => rows.reduce((sum, row) => sum + (row.treated === arm ? row[name] : 0), 0);
const rate = (arm) => total('visits', arm) / total('patients', arm);
const RATIO = rate(1) / rate(0);

const MODEL = { formula: 'visits ~ treated', cluster: ['clinic'] };

function analysisFile(...models) {
  const folder = dirname(writeFile('visits.csv', CSV));
  return writeFile('study.json', JSON.stringify({ version: 1, data: 'visits.csv', models }), folder);
}

test('a count outcome goes from least squares to an exported table of rate ratios', async ({
  page,
  launch,
}) => {
  const file = analysisFile(MODEL);
  await launch({ file });
  await button(results(page), 'Use Poisson').click();
  await expect(results(page)).toContainText('Linearised jackknife standard errors');
  await button(builder(page), 'Exposure…').click();
  await page.getByRole('dialog').getByRole('option', { name: 'patients' }).click();
  await expect(builder(page).getByRole('textbox', { name: 'Offset' })).toHaveValue('log(patients)');
  await estimated(page);
  await expect(coefficient(page, 'treated')).toContainText(Math.abs(Math.log(RATIO)).toFixed(3));
  await expect(results(page).getByRole('table', { name: 'Fit' })).toContainText(/^Pseudo-R².*Deviance/);

  await results(page).getByRole('radio', { name: 'Rate ratios' }).check();
  await reloadOnceSaved(page);
  await expect(coefficient(page, 'treated')).toContainText(RATIO.toFixed(3));
  await expect(results(page).getByRole('img', { name: /^Plot/ })).toContainText('Rate ratio and 95%');
  await expectAccessible(page);

  await goTo(page, 'Tables');
  await button(page, 'Export').click();
  await page.getByRole('menuitem', { name: 'Markdown' }).click();
  const path = join(dirname(file), 'table.md');
  await page.getByLabel('File name').fill(path);
  await page.keyboard.press('Enter');
  await expect.poll(() => existsSync(path)).toBe(true);
  const table = readFileSync(path, 'utf8');
  expect(table).toMatch(new RegExp(`Rate ratio[^]*treated +\\| +${RATIO.toFixed(3)}[^]*Log-likelihood`));
  expect(table).toMatch(/offset is log\(patients\).*linearised jackknife/);

  await page.getByRole('tab', { name: 'Numbers' }).click();
  await page.getByRole('combobox', { name: 'Show', exact: true }).click();
  await page.getByRole('option', { name: 'Coefficients' }).click();
  await expect(page.getByRole('table')).toContainText(Math.abs(Math.log(RATIO)).toFixed(3));
});

test('the command line prints ratios, and its JSON keeps the coefficients beside them', () => {
  const model = { ...MODEL, estimator: 'poisson', offset: 'log(patients)', ratios: true };
  const file = analysisFile(model, { ...MODEL, ratios: true });
  const run = (...flags) =>
    spawnSync(process.execPath, [LAUNCHER, 'run', file, ...flags], { encoding: 'utf8' }).stdout;
  expect(run()).toMatch(new RegExp(`Rate ratio[^]*treated +${RATIO.toFixed(3)}`));
  const [{ coefficients, ratios }, linear] = JSON.parse(run('--json')).models;
  expect(coefficients[1].estimate).toBeCloseTo(Math.log(RATIO), 7);
  expect(ratios[1].estimate).toBeCloseTo(RATIO, 7);
  expect(linear.error.message).toContain('does not take "ratios"');
});
