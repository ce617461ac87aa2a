import { defineConfig } from '@playwright/test';
import { findSystemBrowser } from './scripts/browser.mjs';

export default defineConfig({
  testDir: 'tests',
  testMatch: '**/*.spec.ts',
  timeout: 120_000,
  expect: { timeout: 15_000 },
  // Each test runs a browser, a server and its worker threads.
  workers: 2,
  reporter: 'list',
  use: {
    viewport: { width: 1280, height: 800 },
    screenshot: 'only-on-failure',
    // Without one, Playwright uses its own.
    launchOptions: { executablePath: findSystemBrowser() },
  },
});
