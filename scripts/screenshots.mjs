// Retakes the pictures in docs/images from the built app: npm run screenshots
import { chromium } from '@playwright/test';
import { fileURLToPath } from 'node:url';
import { startServer } from '../tests/support/server.ts';
import { findSystemBrowser } from './browser.mjs';

const server = await startServer();
const browser = await chromium.launch({ executablePath: findSystemBrowser() });
try {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 800 },
    deviceScaleFactor: 1.5,
    reducedMotion: 'reduce',
  });

  async function capture(name) {
    await page.locator('[aria-busy="false"] [role="img"] svg text').first().waitFor();
    await page.mouse.move(0, 0);
    await page.screenshot({ path: fileURLToPath(new URL(`../docs/images/${name}.png`, import.meta.url)) });
  }

  await page.goto(server.url);
  await page.getByRole('button', { name: /A simulated school experiment/ }).click();
  await page.getByRole('button', { name: /^\(3\).*rows/ }).click();
  await capture('models');
  await page.getByRole('navigation').getByRole('button', { name: 'Compare' }).click();
  await capture('compare');
} finally {
  await browser.close();
  await server.stop();
}
