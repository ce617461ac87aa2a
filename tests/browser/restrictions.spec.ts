import { expect } from '@playwright/test';
import { dirname } from 'node:path';
import { builder, button, choose, formula, results, slot } from '../support/builder';
import { expectAccessible, test, writeFile } from '../support/window';

/** 30 streets of five houses, which stand 1.11 km apart on the equator and are surveyed one a year. */
const HOUSES = [
  'street,id,year,lat,lon,w,x,y',
  ...Array.from({ length: 150 }, (_, row) => {
    const [street, place, x] = [Math.floor(row / 5), row % 5, Math.sin(row * row)];
    return [street, row, 2001 + place, 0, street + place / 100, 1, x, 2 * x + Math.cos(row ** 3)].join();
  }),
].join('\n');

async function open(launch, model) {
  const folder = dirname(writeFile('data.csv', HOUSES));
  writeFile('friends.csv', 'from,to\n0,1\n1,2\n5,9', folder);
  const models = [{ formula: 'y ~ x | street', cluster: ['street'], ...model }];
  await launch({
    file: writeFile('study.json', JSON.stringify({ version: 1, data: 'data.csv', models }), folder),
  });
  return folder;
}

const expectNeighbours = (page, mean) =>
  expect(builder(page).getByText(`${mean} neighbours a row`)).toBeVisible();

test('from a choice of restrictions to their picture and the sensitivity plot', async ({ page, launch }) => {
  await open(launch, { weights: 'w', se: 'cr2' });
  await choose(page, 'Estimator', 'Internal instruments');
  await expect(page.getByText('removed the kind of standard error').first()).toBeVisible();
  await expect(formula(page)).toHaveValue('y ~ x | street');
  await page.getByRole('button', { name: /^Undo/ }).click();
  await expect(button(slot(page, 'Weights'), 'Remove w')).toBeVisible();
  await choose(page, 'Estimator', 'Internal instruments');

  await button(results(page), 'Choose a rule').click();
  await expect(results(page).getByRole('alert')).toHaveCount(0);
  await expect(page.getByRole('combobox', { name: 'Standard errors' })).toBeInViewport({ ratio: 1 });
  await expect(button(page, 'Past shocks affect later treatment')).toBeFocused();
  await page.keyboard.press('Enter');
  await expectNeighbours(page, '2.00');
  await choose(page, 'How long', 'For a while');
  await expectNeighbours(page, '0.80');
  await expect(page.getByRole('img', { name: 'The matrix of street 0, with 4 related pairs' })).toBeVisible();

  await button(page, 'Add a rule').click();
  await page.getByRole('menuitem', { name: 'Treatment reaches neighbours' }).click();
  await expectNeighbours(page, '1.60');
  await choose(page, 'Cluster shown', 'street 29');
  await expect(page.getByRole('img', { name: 'The map of street 29, with 8 related pairs' })).toBeVisible();
  await expect(results(page).getByRole('rowheader', { name: 'Internal instruments' }).first()).toBeVisible();

  await button(page, 'Remove the rule').first().click();
  await page.getByRole('tab', { name: 'Sensitivity' }).click();
  await expect(results(page).getByRole('img', { name: /along the sweep/ })).toBeVisible();
  await expectAccessible(page);
});

test('a rule waits for its edge list, and is pictured although the model fails', async ({ page, launch }) => {
  const folder = await open(launch, { estimator: 'internal-iv', treatment: 'absent' });
  await button(page, 'Treatment reaches friends').click();
  await expect(page.getByText('This rule does not count until it is filled in.')).toBeVisible();
  await expect(page.getByRole('button', { name: /^Undo/ })).toBeDisabled();

  await button(page, 'Import…').click();
  await page.getByRole('textbox', { name: 'Folder' }).fill(folder);
  await page.keyboard.press('Enter');
  await page.getByRole('dialog').getByText('friends.csv').dblclick();
  await button(page, 'Attach').click();
  await expect(page.getByRole('img', { name: 'The graph of street 0, with 4 related pairs' })).toBeVisible();
  await page.getByRole('spinbutton', { name: 'Within steps' }).press('ArrowUp');
  await expect(page.getByRole('img', { name: 'The graph of street 0, with 6 related pairs' })).toBeVisible();
  await expect(results(page)).toContainText('"absent" is not a single column');
});
