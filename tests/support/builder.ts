import { expect } from '@playwright/test';

export const builder = (page) => page.getByRole('region', { name: 'Builder' });
export const results = (page) => page.getByRole('region', { name: 'Results' });
export const slot = (page, title) => builder(page).getByRole('group', { name: title, exact: true });
export const formula = (page) => builder(page).getByRole('textbox', { name: 'Formula' });
export const variable = (page, name) => builder(page).getByRole('option', { name, exact: true });
export const button = (within, name) => within.getByRole('button', { name, exact: true });
export const modelButtons = (page) => page.getByRole('region', { name: 'List of models' }).locator('.open');

export const coefficient = (page, term) =>
  results(page)
    .getByRole('table', { name: 'Coefficients' })
    .getByRole('row')
    .filter({ has: page.getByRole('rowheader').getByText(term, { exact: true }) });

/** Waits until the results are those of the model as it stands. */
export const estimated = (page) => expect(results(page)).toHaveAttribute('aria-busy', 'false');

/** Finds a variable by search, since the list holds only the rows in view, and clicks it. */
export async function pick(page, name) {
  if (!(await variable(page, name).count()))
    await builder(page).getByRole('combobox', { name: 'Search variables' }).fill(name);
  await variable(page, name).click();
}

export async function fill(page, title, ...names) {
  await button(page, `Fill ${title}`).click();
  for (const name of names) await pick(page, name);
}

/** Opens a chip's menu. */
export async function chipMenu(page, text) {
  await button(builder(page), text).click();
  return page.getByRole('dialog');
}

export async function choose(page, select, option) {
  await page.getByRole('combobox', { name: select, exact: true }).click();
  await page.getByRole('option', { name: option }).click();
}

export async function closeMenu(page) {
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toBeHidden();
}

/** The five models of Table 1 in Hansen (2025), by clicks alone. `check` is called as each is finished. */
export async function buildTrackingModels(page, check) {
  await button(page, 'New model').click();
  await pick(page, 'score');
  await pick(page, 'tracking');
  await fill(page, 'Cluster', 'schoolid');
  await check();

  await button(page, 'Duplicate').click();
  await fill(page, 'Regressors', 'girl', 'etpteacher', 'agetest', 'percentile');
  await check();

  await button(page, 'Duplicate').click();
  const menu = await chipMenu(page, 'percentile');
  await menu.getByRole('radio', { name: 'Powers' }).check();
  await button(menu, 'Increase').click();
  await button(menu, 'Increase').click();
  await closeMenu(page);
  await check();

  await button(page, 'Duplicate').click();
  await chipMenu(page, 'agetest');
  await menu.getByRole('radio', { name: 'Categorical' }).check();
  await closeMenu(page);
  await check();

  await button(page, 'Duplicate').click();
  for (const [chip, partner] of [
    ['girl', 'agetest'],
    ['girl', 'etpteacher'],
    ['girl', 'percentile'],
    ['etpteacher', 'agetest'],
    ['etpteacher', 'percentile'],
    ['factor(agetest)', 'percentile'],
  ]) {
    await chipMenu(page, chip);
    await button(menu, partner).click();
    await expect(menu).toBeHidden();
  }
  await chipMenu(page, 'factor(agetest):percentile');
  await menu.getByRole('group', { name: 'agetest' }).getByRole('radio', { name: 'Linear' }).check();
  await closeMenu(page);
  await check();
}
