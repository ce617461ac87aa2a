import { expect } from '@playwright/test';
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { builder, button, choose, estimated, fill, formula, results, slot } from '../support/builder';
import { denseComponents, prunedCareers, simulatedCareers } from '../support/careers';
import { LAUNCHER } from '../support/server';
import { expectAccessible, goTo, reloadOnceSaved, test, writeFile } from '../support/window';

const data = simulatedCareers(4);
const CSV = [
  'id,employer,size,y',
  ...data.y.map((y, i) => [data.worker[i], data.firm[i], data.size[i], y]),
].join('\n');
const exact = denseComponents(prunedCareers(data), { regressOn: ['size'] });
const [plugIn, corrected] = [exact.plugIn[0], exact.corrected[0]].map((value) => value.toFixed(4));

function analysisFile(model) {
  const folder = dirname(writeFile('careers.csv', CSV));
  return writeFile(
    'study.json',
    JSON.stringify({ version: 1, data: 'careers.csv', models: [model] }),
    folder,
  );
}

test('variance components go from the builder to an exported table', async ({ page, launch }) => {
  const file = analysisFile({ formula: 'y ~ 1 | employer', cluster: ['employer'] });
  await launch({ file });
  await choose(page, 'Estimator', 'Variance components');
  await expect(page.getByText('The change of estimator removed the clustering.')).toBeVisible();
  await expect(slot(page, 'Controls')).toBeVisible();
  await expect(slot(page, 'Cluster').or(slot(page, 'Weights'))).toHaveCount(0);
  await expect(results(page)).toContainText('Choose the two fixed effects');

  await fill(page, 'Fixed effects', 'id');
  await button(builder(page), 'Swap').click();
  await expect(builder(page)).toContainText('Each id may move from one employer to another.');
  await expect(formula(page)).toHaveValue('y ~ 1 | id + employer');
  await fill(page, 'Regress employer effects on', 'size');
  const regression = results(page).getByRole('table', { name: 'Regression of employer effects' });
  await expect(regression).toContainText(exact.coefficients[0].se.toFixed(3));
  const variance = results(page).getByRole('row', { name: 'Variance of employer effects' });
  await expect(variance.getByRole('cell')).toHaveText([plugIn, corrected]);
  await expect(results(page)).not.toContainText(/worker|firm/i);
  await expectAccessible(page);

  await choose(page, 'Leverages', /^Projected/);
  await reloadOnceSaved(page);
  await expect(variance).toContainText('±');
  await choose(page, 'Leverages', /^Exact/);
  await expect(variance).not.toContainText('±');
  await estimated(page);

  await button(results(page), 'Make a table').click();
  await button(page, 'Export').click();
  await page.getByRole('menuitem', { name: 'LaTeX' }).first().click();
  const path = join(dirname(file), 'table.tex');
  await page.getByLabel('File name').fill(path);
  await page.keyboard.press('Enter');
  await expect.poll(() => existsSync(path)).toBe(true);
  expect(readFileSync(path, 'utf8')).toMatch(
    new RegExp(
      `Variance decomposition[^]*Corrected variances[^]*employer effects.*${corrected}[^]*Plug-in[^]*${plugIn}`,
    ),
  );

  await goTo(page, 'Report');
  await expect(page.getByRole('main')).toContainText('Variance components of model');
});

test('the command line prints the decomposition', () => {
  const file = analysisFile({ formula: 'y ~ 1 | id + employer', estimator: 'variance-components' });
  const run = (...words) => spawnSync(process.execPath, [LAUNCHER, ...words], { encoding: 'utf8' });
  expect(run('run', file).stdout).toMatch(
    new RegExp(
      `^Variance decomposition[^]*employer effects +${corrected}[^]*employer effects +${plugIn}[^]*Movers`,
    ),
  );
});
