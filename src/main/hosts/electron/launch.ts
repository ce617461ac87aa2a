import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { builtFile } from '../../locations';

/** The Electron host prints this once its window has loaded. */
export const WINDOW_READY = 'clusterwise: window ready';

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
