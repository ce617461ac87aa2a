import { expect } from '@playwright/test';
import { AWKWARD, writeAwkwardStudy } from '../support/awkward';
import { coefficient, estimated, results } from '../support/builder';
import { temporaryFolder } from '../support/server';
import { goTo, test } from '../support/window';

test('names and labels stay text on every screen and in the charts', async ({ page, launch }) => {
  await launch({ file: writeAwkwardStudy(temporaryFolder()) });
  const main = page.getByRole('main');
  const expectText = async (within, text = AWKWARD.html) => {
    await expect(within).toContainText(text);
    await expect(page.locator('.obeyed')).toHaveCount(0);
  };

  await goTo(page, 'Models');
  await estimated(page);
  for (const name of [AWKWARD.template, AWKWARD.sql, AWKWARD.script])
    await expect(coefficient(page, name)).toBeVisible();
  const plot = results(page).getByRole('img').filter({ hasText: '{a|b}' }).first();
  await plot.locator('svg path').last().hover({ force: true });
  await expectText(plot.locator('.chart-tip'));
  await expectText(plot, '{a|b} {c}');
  for (const tab of ['Tests', 'Diagnostics']) {
    await results(page).getByRole('tab', { name: tab }).click();
    await expectText(results(page).getByRole('tabpanel'));
  }

  await goTo(page, 'Data');
  await expectText(page.getByRole('grid'));
  for (const screen of ['Compare', 'Tables', 'Report']) {
    await goTo(page, screen);
    await expectText(main.getByRole('table').first());
  }
});
