import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** A Chromium-based browser that is already on this machine. `CLUSTERWISE_BROWSER` names another. */
export function findSystemBrowser() {
  const {
    CLUSTERWISE_BROWSER,
    PATH = '',
    PROGRAMFILES = '',
    'PROGRAMFILES(X86)': programs32 = '',
  } = process.env;
  if (CLUSTERWISE_BROWSER) return CLUSTERWISE_BROWSER;
  // The headless shell takes about two thirds of the time of the whole browser.
  const names = [
    'chromium-headless-shell',
    'chromium',
    'google-chrome',
    'chromium-browser',
    'microsoft-edge',
  ];
  return [
    ...names.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name))),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    join(PROGRAMFILES, 'Google/Chrome/Application/chrome.exe'),
    join(programs32, 'Microsoft/Edge/Application/msedge.exe'),
  ].find((path) => existsSync(path));
}
