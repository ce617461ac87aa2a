// What the scripts share. It runs on Node 20 before anything is installed.
import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const inRoot = (...parts) => join(ROOT, ...parts);

/** Runs a command in the project's folder, and tells whether it succeeded. */
export function attempt(command, args, options = {}) {
  return spawnSync(command, args, { cwd: ROOT, stdio: 'inherit', ...options }).status === 0;
}

/** The npm that runs a script hands down its flags. These would make ours install elsewhere, or nothing. */
const OWN_FOLDER = {
  npm_config_global: 'false',
  npm_config_location: 'project',
  npm_config_dry_run: 'false',
  npm_config_json: 'false',
};

function runNpm(args, stdio) {
  const options = { stdio, env: { ...process.env, ...OWN_FOLDER } };
  // On Windows, npm is a batch file and needs a shell. No argument here needs quotes.
  const succeeded =
    process.platform === 'win32'
      ? attempt(`npm ${args.join(' ')}`, [], { ...options, shell: true })
      : attempt('npm', args, options);
  if (succeeded) return;
  console.error(`"npm ${args.join(' ')}" failed. Its output above gives the cause.`);
  process.exit(1);
}

/** Runs npm, or ends the script if it fails. */
export const npm = (...args) => runNpm(args, 'inherit');

/** Leaves standard output to the command that is being prepared for, such as `npm pack --json`. */
const npmAside = (...args) => runNpm(args, ['ignore', process.stderr, process.stderr]);

/** On Windows the package also leaves a `node` that is no program. */
export const bundledNode = () =>
  ['node.exe', 'node'].map((name) => inRoot('node_modules/node/bin', name)).find(existsSync);

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** Optional packages are left out, since most are for other platforms. */
function packagesMatchLock() {
  return Object.entries(readJson(inRoot('package-lock.json')).packages).every(([path, locked]) => {
    if (path === '' || locked.optional || locked.link) return true;
    const manifest = inRoot(path, 'package.json');
    return existsSync(manifest) && readJson(manifest).version === locked.version;
  });
}

/** `npm ci` empties node_modules, whose Node may be running this script. Windows can move it, but not delete it. */
function setNodeAside() {
  const node = inRoot('node_modules/node/bin/node.exe');
  if (!existsSync(node)) return;
  mkdirSync(inRoot('out'), { recursive: true });
  renameSync(node, inRoot('out/replaced-node.exe'));
}

function installFromLock() {
  console.error('Installing packages…');
  setNodeAside();
  // SQLite's install script needs a compiler and does nothing useful; only Node's own must run.
  // Warnings that packages want a later Node are left out, since they will run on the bundled one.
  npmAside('ci', '--ignore-scripts', '--include=dev', '--loglevel=error');
  // npm 10 can report success when it has lost the network.
  if (packagesMatchLock()) return;
  console.error('npm stopped before it had installed every package. Check the network, and try again.');
  process.exit(1);
}

export function installPackages() {
  if (!packagesMatchLock()) installFromLock();
  if (!bundledNode()) npmAside('rebuild', 'node');
}

const DOWNLOAD_MINUTES = 5;

/** A failure is only reported, since the launcher then opens a browser. */
export function fetchElectron() {
  if (process.env.ELECTRON_OVERRIDE_DIST_PATH || existsSync(inRoot('node_modules/electron/path.txt'))) return;
  console.error('Fetching Electron…');
  const { status, error, stderr } = spawnSync(bundledNode(), ['node_modules/electron/install.js'], {
    cwd: ROOT,
    encoding: 'utf8',
    timeout: DOWNLOAD_MINUTES * 60_000,
  });
  if (status === 0) return;
  const reason =
    error?.code === 'ETIMEDOUT'
      ? `it took over ${DOWNLOAD_MINUTES} minutes`
      : (error?.message ?? /^\w*Error\b.*/m.exec(stderr)?.[0] ?? 'no reason was given');
  console.error(`Electron could not be fetched (${reason}). Check the network; the next start tries again.`);
}

const BUILD_INPUTS = [
  'package.json',
  'package-lock.json',
  'electron.vite.config.ts',
  'aliases.ts',
  'scripts/chunks.ts',
  'src',
  'docs',
  'resources',
];
const STAMP = inRoot('out/built');

function lastChange(path) {
  const stats = statSync(path);
  const children = stats.isDirectory() ? readdirSync(path).map((name) => lastChange(join(path, name))) : [];
  return Math.max(stats.mtimeMs, ...children);
}

export function buildIfStale() {
  const changed = String(Math.max(...BUILD_INPUTS.map((path) => lastChange(inRoot(path)))));
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === changed) return;
  npmAside('run', 'build');
  writeFileSync(STAMP, changed);
}
