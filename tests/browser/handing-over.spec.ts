import { expect } from '@playwright/test';
import { unzipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '../support/server';
import { expectAccessible, goTo, test } from '../support/window';

test('the prepared data and a replication package are written from the menus', async ({ page, launch }) => {
  const folder = temporaryFolder();
  async function saveAs(name) {
    await page.getByLabel('File name').fill(join(folder, name));
    await page.keyboard.press('Enter');
    await expect(page.getByText(`Exported to ${join(folder, name)}`)).toBeVisible();
    return readFileSync(join(folder, name));
  }
  await launch();
  await page.getByRole('button', { name: /A simulated school experiment/ }).click();
  await goTo(page, 'Data');
  await page.getByRole('button', { name: 'Export data' }).click();
  await page.getByRole('menuitem', { name: /Stata/ }).click();
  expect((await saveAs('schools.dta')).toString()).toMatch(/^<stata_dta>[^]*End-of-year score/);
  await page.getByRole('button', { name: 'Export data' }).click();
  await page.getByRole('menuitem', { name: /CSV/ }).click();
  await page.getByLabel('File name').fill(join(folder, 'schools.csv'));
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog', { name: 'Exported, with notes' })).toContainText('no place for');
  await expectAccessible(page, '.dialog');
  await page.getByRole('button', { name: 'Done' }).click();

  await page.getByRole('button', { name: /^Project / }).click();
  await page.getByRole('menuitem', { name: 'Replication package' }).click();
  const files = unzipSync(await saveAs('package.zip'));
  expect(Object.keys(files)).toEqual(expect.arrayContaining(['analysis.R', 'analysis.do', 'data.dta']));
  expect(JSON.parse(Buffer.from(files['analysis.json']).toString()).models).toHaveLength(4);
});
