import { execFile } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { type Conditions, LAUNCHER, temporaryFolder } from '../support/server';

export const MODEL = { id: 'a', name: 'a', formula: 'y ~ x', cluster: ['firm'] };

export async function runCommand(args: string[], { prefix = [], env, uid }: Conditions = {}) {
  const [command, ...rest] = [...prefix, process.execPath, LAUNCHER, ...args];
  return promisify(execFile)(command, rest, { uid, env: { ...process.env, ...env } }).then(
    ({ stderr }) => ({ status: 0, stderr }),
    ({ code, stderr }) => ({ status: code, stderr }),
  );
}

/** Every file under the folder with its bytes, to show that nothing was changed or left behind. */
export function snapshot(folder: string) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true });
  return Object.fromEntries(
    files.map((entry) => [
      join(entry.parentPath, entry.name),
      entry.isFile() && readFileSync(join(entry.parentPath, entry.name), 'base64'),
    ]),
  );
}

/** No file can grow beyond this size, as on a disk that is full. */
export const fileLimit = (kilobytes: number): Conditions => ({
  prefix: ['sh', '-c', `ulimit -f ${2 * kilobytes} && exec "$@"`, 'sh'],
});

/** Root ignores permissions. It becomes nobody, or, where nobody cannot read the build, gives up that power. */
export async function boundByPermissions(): Promise<Conditions | undefined> {
  if (process.getuid?.() !== 0) return {};
  const ways = [{ uid: 65534 }, { prefix: ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-all'] }];
  for (const way of ways) {
    const { status } = await runCommand(['--version'], way).catch(() => ({ status: 1 }));
    if (status === 0) return way;
  }
}

/** A folder that any user can write to. */
export function openFolder() {
  const folder = temporaryFolder();
  chmodSync(folder, 0o777);
  return folder;
}

/** Conditions under which threads fail on `order`, as fixtures/fault.mjs describes, until `mend`. */
export function faultyThreads() {
  const path = join(temporaryFolder(), 'fault');
  const preload = pathToFileURL(join(import.meta.dirname, 'fixtures/fault.mjs'));
  return {
    env: { NODE_OPTIONS: `--import ${preload} --max-old-space-size=64`, CLUSTERWISE_TEST_FAULT: path },
    order: (fault: string) => writeFileSync(path, fault),
    mend: () => rmSync(path),
  };
}
