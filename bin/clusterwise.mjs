#!/usr/bin/env node
// Runs the built command line, on the bundled Node where this one is too old for SQLite's binary.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import module, { createRequire } from 'node:module';
import { constants, homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const OLDEST_NODE = 22;
const entry = new URL('../out/main/cli.js', import.meta.url);

function fail(message) {
  console.error(message);
  process.exit(1);
}

function nodePackageFolder() {
  try {
    return dirname(createRequire(import.meta.url).resolve('node/package.json'));
  } catch {
    return undefined;
  }
}

/** The package fetches its binary in an install script, which npm may have been told not to run. */
function bundledNode() {
  const folder = nodePackageFolder();
  const node = folder && ['node.exe', 'node'].map((name) => join(folder, 'bin', name)).find(existsSync);
  if (node) return node;
  const need = `Clusterwise needs Node ${OLDEST_NODE} or later, and this is Node ${process.versions.node}.`;
  if (!folder) fail(`${need} Install a later Node.`);
  const fetchIt = `npm rebuild node --ignore-scripts=false --prefix "${join(folder, '..', '..')}"`;
  fail(`${need} Install a later Node, or let Clusterwise fetch its own with this command:\n${fetchIt}`);
}

function handOver(node) {
  const child = spawn(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    // On Windows the console tells the child too, and `kill` would end it with no time to finish.
    process.on(signal, () => process.platform === 'win32' || child.kill(signal));
  }
  child.on('error', (error) => fail(`Clusterwise could not start ${node}: ${error.message}`));
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}

/** The channel closes however the parent ends, even when it is killed outright. */
function endWithParent() {
  if (!process.channel) return;
  // Emitted and not sent, since on Windows no listener hears a signal that is sent.
  process.on('disconnect', () => process.emit('SIGTERM', 'SIGTERM') || process.kill(process.pid));
  process.channel.unref();
}

function userCacheFolder() {
  const { LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (process.platform === 'win32') return LOCALAPPDATA || join(homedir(), 'AppData', 'Local');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches');
  return XDG_CACHE_HOME || join(homedir(), '.cache');
}

/** Node's own choice is the temporary folder, where other users of a server could put code. */
function cacheCompiledCode() {
  try {
    const folder = process.env.NODE_COMPILE_CACHE || join(userCacheFolder(), 'clusterwise');
    // Worker threads take the folder from the environment.
    if (module.enableCompileCache(folder).directory) process.env.NODE_COMPILE_CACHE = folder;
  } catch {
    // Without a home folder, or on a Node that has no such cache, the start is only slower.
  }
}

if (!existsSync(entry)) {
  fail(
    existsSync(new URL('../src', import.meta.url))
      ? 'Clusterwise is not built yet. Run `npm run build` in its folder.'
      : 'Clusterwise was installed without being built. Install it again, and let npm run its scripts.',
  );
}

if (parseInt(process.versions.node) >= OLDEST_NODE) {
  endWithParent();
  cacheCompiledCode();
  await import(entry.href);
} else {
  handOver(bundledNode());
}
