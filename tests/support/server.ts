import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';

export const LAUNCHER = resolve(import.meta.dirname, '../../bin/clusterwise.mjs');

const temporaryFolders = [];
process.on('exit', () => {
  for (const path of temporaryFolders) {
    try {
      rmSync(path, { recursive: true, force: true });
    } catch (error) {
      // Windows deletes no file that a server still has open.
      if (process.platform !== 'win32') throw error;
    }
  }
});
// Vitest ends its workers with a signal, which would skip the clean-up.
process.once('SIGTERM', () => process.exit());

/** A new folder that is deleted when the test process exits. */
export function temporaryFolder() {
  const path = mkdtempSync(join(tmpdir(), 'clusterwise-test-'));
  temporaryFolders.push(path);
  return path;
}

/** How to run the command under other conditions: `prefix` is a command that in the end becomes Node. */
export interface Conditions {
  prefix?: string[];
  env?: Record<string, string>;
  uid?: number;
}

/** Starts `clusterwise serve` from the build. Pass an earlier server's `home` to restart the same app. */
export async function startServer({
  file,
  home = temporaryFolder(),
  prefix = [],
  env,
  uid,
}: { file?: string; home?: string } & Conditions = {}) {
  const [command, ...args] = [...prefix, process.execPath, LAUNCHER, 'serve', ...(file ? [file] : [])];
  const child = spawn(command, args, {
    uid,
    env: { ...process.env, ...env, CLUSTERWISE_HOME: home },
    // With the channel, the server ends when the test process does.
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  });
  const exited = once(child, 'exit');
  const url = await new Promise<string>((resolve, reject) => {
    createInterface(child.stdout).once('line', resolve);
    void exited.then(([code]) => reject(new Error(`clusterwise serve ended with code ${code}`)));
  });
  async function stop(signal: NodeJS.Signals = 'SIGTERM') {
    // On Windows every signal kills outright, and only closing the channel lets the server finish.
    if (process.platform === 'win32' && signal !== 'SIGKILL' && child.connected) child.disconnect();
    else child.kill(signal);
    await exited;
  }
  return { url, home, stop, pid: child.pid };
}
