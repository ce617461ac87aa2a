#!/usr/bin/env node
// Runs the built command line, on the bundled Node where this one is too old for SQLite's binary.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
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

if (!existsSync(entry)) {
  fail(
    existsSync(new URL('../src', import.meta.url))
      ? 'Clusterwise is not built yet. Run `npm run build` in its folder.'
      : 'Clusterwise was installed without being built. Install it again, and let npm run its scripts.',
  );
}

if (parseInt(process.versions.node) >= OLDEST_NODE) {
  endWithParent();
  await import(entry.href);
} else {
  handOver(bundledNode());
}
