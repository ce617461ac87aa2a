// What `npm start` and `npm test` share. It runs on Node 20 before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const inRoot = (...parts) => join(ROOT, ...parts);

/** Runs a command in the project's folder, and tells whether it succeeded. */
export function attempt(command, args, options = {}) {
  return spawnSync(command, args, { cwd: ROOT, stdio: 'inherit', ...options }).status === 0;
}

/** Runs npm, or ends the script if it fails. On Windows, npm is a batch file and needs a shell. */
export function npm(...args) {
  if (attempt('npm', args, { shell: process.platform === 'win32' })) return;
  console.error(`"npm ${args.join(' ')}" failed. Its output above gives the cause.`);
  process.exit(1);
}

export const bundledNode = () =>
  ['node', 'node.exe'].map((name) => inRoot('node_modules/node/bin', name)).find(existsSync);

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** Optional packages are left out, since most are for other platforms. */
function packagesMatchLock() {
  return Object.entries(readJson(inRoot('package-lock.json')).packages).every(([path, locked]) => {
    if (path === '' || locked.optional || locked.link) return true;
    const manifest = inRoot(path, 'package.json');
    return existsSync(manifest) && readJson(manifest).version === locked.version;
  });
}

export function installPackages() {
  // SQLite's install script needs a compiler and does nothing useful; only Node's own must run.
  // Warnings that packages want a later Node are left out, since they will run on the bundled one.
  if (!packagesMatchLock()) {
    console.error('Installing packages…');
    npm('ci', '--ignore-scripts', '--include=dev', '--loglevel=error');
  }
  if (!bundledNode()) npm('rebuild', 'node');
}

const BUILD_INPUTS = ['package.json', 'package-lock.json', 'electron.vite.config.ts', 'aliases.ts', 'src'];
const STAMP = inRoot('out/built');

function lastChange(path) {
  const stats = statSync(path);
  const children = stats.isDirectory() ? readdirSync(path).map((name) => lastChange(join(path, name))) : [];
  return Math.max(stats.mtimeMs, ...children);
}

export function buildIfStale() {
  const changed = String(Math.max(...BUILD_INPUTS.map((path) => lastChange(inRoot(path)))));
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === changed) return;
  npm('run', 'build');
  writeFileSync(STAMP, changed);
}
