import { expect } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { button } from '../support/builder';
import { temporaryFolder } from '../support/server';
import { expectAccessible, test } from '../support/window';

test('a run is started with no project, cancelled and exported, and its design gives a project', async ({
  page,
  launch,
}) => {
  await launch();
  await button(page, 'Simulate an experiment').click();
  await page.getByRole('spinbutton', { name: 'Draws' }).fill('100000');
  const pane = page.getByRole('region', { name: 'Simulation' });
  await button(pane, 'Run').click();
  const status = page.getByTestId('simulation-status');
  await expect(status).toContainText(/of 100,000 draws · .* left/);
  await expect(pane.getByRole('img').first()).toBeVisible();
  await button(pane, 'Cancel').click();
  await expect(status).toContainText('Partial');
  await expectAccessible(page);

  const path = join(temporaryFolder(), 'run.tex');
  await button(pane, 'Export').click();
  await page.getByRole('menuitem', { name: 'LaTeX' }).click();
  await page.getByRole('dialog').getByLabel('File name').fill(path);
  await page.keyboard.press('Enter');
  await expect(page.getByText(`Exported to ${path}`)).toBeVisible();
  const [done] = /[\d,]+ of 100,000 draws/.exec(await status.innerText());
  expect(readFileSync(path, 'utf8')).toContain(`Partial run: ${done}`);

  await button(page, 'Open one data set as a project').click();
  await expect(page.getByRole('region', { name: 'Results' })).toContainText('400 rows');
});
