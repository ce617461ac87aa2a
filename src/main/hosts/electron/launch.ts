import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { builtFile } from '../../locations';

// This file runs in plain Node, where importing `electron` would start a download.

/** The Electron host prints this once its window has loaded. */
export const WINDOW_READY = 'clusterwise: window ready';

/** The path of Electron's binary, if it has been downloaded. */
export function electronBinary(): string | undefined {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('electron/package.json'));
    const binary = join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8'));
    return existsSync(binary) ? binary : undefined;
  } catch {
    return undefined;
  }
}

/** Runs the Electron app to its end, and returns its exit code, or null if it failed before showing a window. */
export function runElectron(binary: string, file?: string): Promise<number | null> {
  const child = spawn(binary, [builtFile('..'), ...(file ? [resolve(file)] : [])], {
    stdio: ['ignore', 'pipe', 'pipe'],
    // Editors built on Electron set this in their terminals, and it would turn ours into plain Node.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
  });
  let expectedToEnd = false;
  child.stdout.on('data', (text: Buffer) => (expectedToEnd ||= text.includes(WINDOW_READY)));
  child.stderr.on('data', (text: Buffer) => expectedToEnd && process.stderr.write(text));
  const forward = (signal: NodeJS.Signals) => {
    expectedToEnd = true;
    child.kill(signal);
  };
  process.on('SIGINT', forward).on('SIGTERM', forward);
  return new Promise<number | null>((settle) => {
    child.on('error', () => settle(null));
    child.on('close', (code) => settle(expectedToEnd || code === 0 ? (code ?? 1) : null));
  }).finally(() => process.off('SIGINT', forward).off('SIGTERM', forward));
}
