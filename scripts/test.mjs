// `npm test`: installs what is missing, builds, and runs every test.
import { existsSync } from 'node:fs';
import { findSystemBrowser } from './browser.mjs';
import { attempt, buildIfStale, bundledNode, installPackages, npm } from './setup.mjs';

const PLAYWRIGHT = 'node_modules/@playwright/test/cli.js';

function installSystemChromium() {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  return (
    process.getuid?.() === 0 &&
    attempt('apt-get', ['update']) &&
    attempt('apt-get', ['install', '--yes', '--no-install-recommends', 'chromium'], { env })
  );
}

/** One that is on the machine, else Playwright's, else the system's package. */
async function provideBrowser() {
  if (findSystemBrowser()) return true;
  const { chromium } = await import('@playwright/test');
  if (existsSync(chromium.executablePath())) return true;
  const libraries = process.getuid?.() === 0 ? ['--with-deps'] : [];
  return attempt(bundledNode(), [PLAYWRIGHT, 'install', ...libraries, 'chromium']) || installSystemChromium();
}

installPackages();
buildIfStale();
npm('run', 'test:unit');
if (!(await provideBrowser())) {
  console.error('The browser tests need Chrome or Chromium. Install one, or name it in CLUSTERWISE_BROWSER.');
  process.exit(1);
}
npm('run', 'test:browser');
