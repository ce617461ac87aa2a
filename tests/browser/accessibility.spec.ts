import { expect } from '@playwright/test';
import { dirname } from 'node:path';
import { button, coefficient, estimated, modelButtons, results } from '../support/builder';
import { command, press } from '../support/keyboard';
import { expectAccessible, FIRMS, goTo, test, writeFile } from '../support/window';

const RESULTS = '[aria-label="Results"]';
/** Their own specs run axe on these, once they hold figures. Any other tab is checked here, a new one too. */
const CHECKED_ELSEWHERE = ['Tests', 'Effects', 'Robustness', 'Diagnostics', 'Search', 'Sensitivity'];

function study() {
  const base = { cluster: ['firm'], formula: 'wage ~ hours + year' };
  const exclusion = { kind: 'time', time: 'year' };
  const models = [
    base,
    { ...base, formula: 'wage ~ hours' },
    { ...base, formula: 'wage ~ hours | firm', estimator: 'internal-iv', treatment: 'hours', exclusion },
  ];
  const analysis = { version: 1, data: 'firms.csv', panel: { unit: 'firm', time: 'year' }, models };
  return { file: writeFile('study.json', JSON.stringify(analysis), dirname(writeFile('firms.csv', FIRMS))) };
}

async function checkLoaded(page, within) {
  await expect(page.locator('main :is([aria-busy="true"], .stale, .spin, [role="progressbar"])')).toHaveCount(
    0,
  );
  await expectAccessible(page, within);
}

/** Every tab but the first, which shows with the screen. */
async function checkTabs(page, within, except = []) {
  const tabs = page.locator(within).getByRole('tab');
  await expect(tabs.nth(1)).toBeVisible();
  for (const name of (await tabs.allTextContents()).slice(1).filter((each) => !except.includes(each))) {
    await tabs.getByText(name, { exact: true }).click();
    await checkLoaded(page, `${within} [role="tabpanel"][data-state="active"]`);
  }
}

async function checkDialog(page, opener) {
  await (typeof opener === 'function' ? opener() : opener.click());
  await expect(page.getByRole('dialog')).toBeVisible();
  await expectAccessible(page, '[role="dialog"]');
  await press(page, 'Escape');
  await expect(page.getByRole('dialog')).toBeHidden();
}

test('axe finds nothing on the screens and tabs that no other spec checks', async ({ page, launch }) => {
  await launch(study());
  await expect(coefficient(page, 'hours')).toBeVisible();
  await checkTabs(page, RESULTS, CHECKED_ELSEWHERE);
  await modelButtons(page).last().click();
  await estimated(page);
  await checkLoaded(page, RESULTS);
  await checkTabs(page, RESULTS, CHECKED_ELSEWHERE);

  await goTo(page, 'Data');
  await checkTabs(page, '[aria-labelledby="source-title"]');
  await goTo(page, 'Compare');
  await expect(page.getByRole('table', { name: 'Ranking by CCV' }).first()).toBeVisible();
  await checkLoaded(page, 'main');
  await goTo(page, 'Tables');
  await checkTabs(page, '[aria-label="Options"]');
  await goTo(page, 'Report');
  await expect(page.getByRole('article')).toBeVisible();
  await checkLoaded(page, 'main');
});

test('axe finds nothing in the dialogs that no other spec checks', async ({ page, launch }) => {
  await launch(study());
  await expect(coefficient(page, 'hours')).toBeVisible();
  await checkDialog(page, () => press(page, 'ControlOrMeta+K'));
  await checkDialog(page, () => press(page, '?'));
  await checkDialog(page, () => command(page, 'Rename model'));
  for (const name of ['Interact…', 'Remove…', 'Event study…', 'Add condition…', 'Export figure'])
    await checkDialog(page, button(page, name));
  await checkDialog(page, results(page).getByRole('button', { name: /of \d+ coefficients/ }));

  await page.getByRole('tab', { name: 'Tests' }).click();
  await checkDialog(page, button(page, 'New combination'));
  await page.getByRole('tab', { name: 'Diagnostics' }).click();
  await checkDialog(
    page,
    page.getByRole('table', { name: 'Most influential clusters' }).getByRole('button').first(),
  );

  await press(page, 'ControlOrMeta+E');
  await expect(page.getByRole('menu')).toBeVisible();
  await expectAccessible(page, '[role="menu"]');
  await press(page, 'Escape');
  await command(page, 'Close project');
  await checkDialog(page, page.getByRole('button', { name: /^Discard/ }));
});
