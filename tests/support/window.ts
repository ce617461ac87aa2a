import { test as base, expect } from '@playwright/test';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { startServer, temporaryFolder } from './server';

/** `launch` starts the app and shows it. A test fails if the page throws, or asks anything of another origin. */
export const test = base.extend({
  launch: async ({ page }, use) => {
    const servers = [];
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => {
      if (message.type() === 'error' && !message.text().startsWith('Failed to load'))
        faults.push(message.text());
    });
    page.on('request', (request) => {
      const own = servers.some(({ url }) => new URL(url).origin === new URL(request.url()).origin);
      if (!own) faults.push(`Requested ${request.url()}`);
    });
    await use(async (options = {}) => {
      const server = await startServer(options);
      servers.push(server);
      await page.goto(server.url);
      await expect(page.getByRole('main')).toBeVisible();
      return server;
    });
    await page.goto('about:blank');
    await Promise.all(servers.map((server) => server.stop()));
    expect(faults).toEqual([]);
  },
});

export function writeFile(name: string, contents: string, folder = temporaryFolder()) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

/** 12 firms over 5 years. Wage rises by 1.5 a row from 10, and is missing in row 3. */
export const FIRMS = [
  'firm,year,wage,hours,R&D_share % #1,sector',
  ...Array.from({ length: 60 }, (_, row) =>
    [
      1 + Math.floor(row / 5),
      2001 + (row % 5),
      row === 2 ? '' : 10 + 1.5 * row,
      90 - row + ((row * 7) % 11),
      ((row * row) % 13) / 10,
      row % 2 ? '<b>steel</b>' : 'retail',
    ].join(),
  ),
].join('\n');

export async function reloadOnceSaved(page) {
  await expect(page.getByTestId('save-state')).not.toHaveText('Saving…');
  await page.reload();
}

export const goTo = (page, screen: string) =>
  page.getByRole('navigation').getByRole('button', { name: screen }).click();

const WCAG = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'];
/** What axe counts as serious beyond WCAG. */
const SERIOUS_PRACTICES = [
  'accesskeys',
  'aria-dialog-name',
  'aria-treeitem-name',
  'label-title-only',
  'tabindex',
];
const COLOUR_RULES = ['color-contrast', 'link-in-text-block'];
const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** Runs axe in both themes. `within` is a selector: checking only what has changed is several times quicker. */
export async function expectAccessible(page, within = 'html') {
  async function expectNone(colorScheme, options) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
    const found = await page.evaluate(
      async ([context, options]) => {
        const { violations } = await window.axe.run(context, { ...options, resultTypes: ['violations'] });
        return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
      },
      [within, options],
    );
    expect.soft(found).toEqual([]);
  }
  if (await page.evaluate(() => !window.axe)) await page.evaluate(`${AXE};undefined`);
  // What is being recomputed is dimmed on purpose, and only for a moment.
  await expect(page.locator('.stale')).toHaveCount(0);
  const rules = Object.fromEntries(SERIOUS_PRACTICES.map((id) => [id, { enabled: true }]));
  await expectNone('dark', { runOnly: WCAG, rules });
  // The themes differ only in colour.
  await expectNone('light', { runOnly: COLOUR_RULES });
}
