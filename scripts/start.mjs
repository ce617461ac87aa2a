// `npm start`: installs what is missing, builds, and opens the app.
import { existsSync } from 'node:fs';
import { attempt, buildIfStale, bundledNode, inRoot, installPackages } from './setup.mjs';

const DOWNLOAD_TIMEOUT_MS = 5 * 60_000;

installPackages();
buildIfStale();

if (!existsSync(inRoot('node_modules/electron/path.txt'))) {
  console.error('Fetching Electron…');
  // If this fails, the launcher says so and opens a browser instead.
  attempt(bundledNode(), ['node_modules/electron/install.js'], {
    stdio: 'ignore',
    timeout: DOWNLOAD_TIMEOUT_MS,
  });
}

// npm runs scripts in the project's folder, but a file is named from where the user is.
process.chdir(process.env.INIT_CWD ?? '.');
await import('../bin/clusterwise.mjs');
