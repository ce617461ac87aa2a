import { expect } from '@playwright/test';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { temporaryFolder } from '../support/server';
import { expectAccessible, FIRMS, test, writeFile } from '../support/window';

async function closeProject(page) {
  await page.getByRole('button', { name: /^Project / }).click();
  await page.getByRole('menuitem', { name: 'Close project' }).click();
}

async function drop(page, name, contents) {
  const dataTransfer = await page.evaluateHandle(
    ([name, contents]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([contents], name));
      return transfer;
    },
    [name, contents],
  );
  await page.dispatchEvent('body', 'dragover', { dataTransfer });
  await expect(page.getByText('Drop to open')).toBeVisible();
  await page.dispatchEvent('body', 'drop', { dataTransfer });
}

test('a dropped file opens, and its draft is offered at the next start until discarded', async ({
  page,
  launch,
}) => {
  const { home, stop } = await launch();
  await drop(page, 'broken.dta', 'not a Stata file');
  await expect(page.getByRole('alert')).toContainText('broken.dta');
  await expectAccessible(page);

  await drop(page, 'firms #1.csv', FIRMS);
  await page.getByRole('button', { name: 'Import', exact: true }).click();
  await page.getByRole('button', { name: 'Square' }).click();
  await expect(page.getByText('60 rows · 7 variables')).toBeVisible();
  await stop();
  await expect(page.getByText('The connection to Clusterwise was lost')).toBeVisible();

  await launch({ home });
  await expectAccessible(page);
  await page.getByRole('button', { name: /^firms #1 Draft/ }).click();
  await expect(page.getByRole('option', { name: /firm_sq/ })).toBeVisible();
  await closeProject(page);
  await page.getByRole('button', { name: 'Discard firms #1' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Discard' }).click();
  await expect(page.getByText('Recent projects')).toBeHidden();
});

test('the file chooser walks folders, explains a wrong name, and asks before replacing', async ({
  page,
  launch,
}) => {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'données 1'));
  const inner = dirname(writeFile('firms.csv', FIRMS, join(folder, 'données 1')));
  writeFile('photo.png', '', inner);
  const taken = writeFile('taken.clusterwise', 'precious', inner);
  await launch();

  await page.getByRole('button', { name: 'Open a file…' }).click();
  await page.getByLabel('File name').fill(join(folder, 'nothing.csv'));
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('There is no file "nothing.csv"');
  await page.getByRole('option', { name: 'données 1' }).dblclick();
  await expect(page.getByRole('option')).toHaveText([/firms.csv/, /taken.clusterwise/]);
  await expectAccessible(page);
  await page.getByRole('option', { name: 'firms.csv' }).dblclick();
  await page.getByRole('button', { name: 'Import', exact: true }).click();
  await expect(page.getByTestId('save-state')).toHaveText('Kept as a draft');
  // Shortcuts are off until the import's dialog has closed.
  await expect(page.getByRole('dialog')).toBeHidden();

  await page.keyboard.press('ControlOrMeta+Shift+S');
  await page.getByLabel('File name').fill('taken');
  await page.keyboard.press('Enter');
  await page
    .getByRole('dialog', { name: /Replace/ })
    .getByRole('button', { name: 'Cancel' })
    .click();
  await page.getByLabel('File name').fill('study');
  await page.keyboard.press('Enter');
  await expect(page.getByTestId('save-state')).toHaveText('Saved');
  expect(existsSync(join(inner, 'study.clusterwise'))).toBe(true);
  expect(readFileSync(taken, 'utf8')).toBe('precious');

  await page.reload();
  await expect(page).toHaveTitle('study – Clusterwise');
});

test('an edit that the host refuses is rolled back with a message', async ({ page, launch }) => {
  await launch({ file: writeFile('firms.csv', FIRMS) });
  const error = { code: 'invalid', message: 'Nothing was changed.' };
  await page.route('**/api/project/edit', (route) => route.fulfill({ status: 400, json: { error } }), {
    times: 1,
  });
  await page.getByRole('button', { name: 'Square' }).click();
  await expect(page.getByRole('alert')).toContainText('Nothing was changed.');
  await expect(page.getByRole('option', { name: /firm_sq/ })).toBeHidden();

  await page.getByRole('button', { name: 'Log', exact: true }).click();
  await expect(page.getByText('60 rows · 7 variables')).toBeVisible();
});

test('the chosen theme outlasts a restart', async ({ page, launch }) => {
  await launch();
  await page.getByRole('button', { name: 'Theme' }).click();
  await page.getByRole('menuitemcheckbox', { name: 'Dark' }).click();
  await launch();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
});
