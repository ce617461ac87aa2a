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

function bundledNode() {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('node/package.json'));
    return ['node', 'node.exe'].map((name) => join(folder, 'bin', name)).find(existsSync);
  } catch {
    return undefined;
  }
}

function handOver(node) {
  const child = spawn(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal));
  child.on('error', (error) => fail(`Clusterwise could not start ${node}: ${error.message}`));
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}

/** The channel closes however the parent ends, even when it is killed outright. */
function endWithParent() {
  if (!process.channel) return;
  process.on('disconnect', () => process.kill(process.pid, 'SIGTERM'));
  process.channel.unref();
}

if (!existsSync(entry)) fail('Clusterwise is not built yet. Run `npm run build` in its folder.');

if (parseInt(process.versions.node) >= OLDEST_NODE) {
  endWithParent();
  await import(entry.href);
} else {
  handOver(
    bundledNode() ??
      fail(
        `Clusterwise needs Node ${OLDEST_NODE} or later. Run \`npm rebuild node\` in its folder to get one.`,
      ),
  );
}
