import { defineConfig } from '@playwright/test';
import { findSystemBrowser } from './scripts/browser.mjs';
import { cacheCompiledCode } from './tests/support/compile-cache';

cacheCompiledCode();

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
    // A spinner would have every frame drawn in software while the test waits.
    reducedMotion: 'reduce',
    launchOptions: {
      // Without one, Playwright uses its own.
      executablePath: findSystemBrowser(),
      // A page lives for seconds, too short a time for the optimising compilers to repay their work.
      args: ['--js-flags=--no-maglev --no-turbofan'],
    },
  },
});
