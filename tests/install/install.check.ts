// Installs a copy of the checkout as a user would, and uses it.
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { extractAll } from '@electron/asar';
import { beforeAll, describe, expect, test } from 'vitest';
import { temporaryFolder } from '../support/server';
import { isWindows, run } from './commands';
import { exercise } from './exercise';

const ROOT = resolve(import.meta.dirname, '../..');
const clone = temporaryFolder();
let tarball;

/** A space in the path is usual on Windows and macOS. */
function emptyFolder() {
  const folder = join(temporaryFolder(), 'my tools');
  mkdirSync(folder);
  return folder;
}

async function installGlobally(...args) {
  const prefix = emptyFolder();
  await run(['npm', 'install', '--global', '--prefix', prefix, ...args], temporaryFolder());
  return [join(prefix, isWindows ? 'clusterwise.cmd' : 'bin/clusterwise')];
}

/**
 * Lends the clone the checkout's packages; the git install shows that it can also fetch its own.
 * Those that are shipped are copied, since electron-builder does not look behind links.
 */
function lendPackages() {
  const { packages } = JSON.parse(readFileSync(join(clone, 'package-lock.json'), 'utf8'));
  const topLevel = Object.keys(packages).filter((path) => path.lastIndexOf('node_modules') === 0);
  for (const path of ['node_modules/.bin', ...topLevel].filter((path) => existsSync(join(ROOT, path)))) {
    const [from, to] = [realpathSync(join(ROOT, path)), join(clone, path)];
    const isShipped = path in packages && !packages[path].dev && path !== 'node_modules/node';
    mkdirSync(dirname(to), { recursive: true });
    if (isShipped) cpSync(from, to, { recursive: true });
    else symlinkSync(from, to, 'junction');
  }
}

async function pack() {
  lendPackages();
  await run(['npm', 'pack'], clone);
  return join(
    clone,
    readdirSync(clone).find((name) => name.endsWith('.tgz')),
  );
}

// A repository of its own, since npm cannot install from a checkout that is shallow or on no branch.
beforeAll(async () => {
  const generated = ['.git', 'node_modules', 'out', 'dist', 'test-results'].map((name) => join(ROOT, name));
  cpSync(ROOT, clone, { recursive: true, filter: (path) => !generated.includes(path) });
  const git = [
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@localhost',
    '-c',
    'commit.gpgsign=false',
  ];
  for (const words of ['init --quiet', 'add --all', 'commit --quiet --message copy'])
    await run([...git, ...words.split(' ')], clone);
}, 60_000);

// It takes longest, so the others run beside it.
test.concurrent('from a git URL, globally', async () => {
  await exercise(await installGlobally('--install-links', `git+${pathToFileURL(clone)}`));
});

describe.concurrent('from one build', () => {
  beforeAll(async () => void (tarball = await pack()), 900_000);

  test.sequential('the tarball, globally', async () => {
    await exercise(await installGlobally(tarball));
  });

  test.sequential('the tarball, into an empty folder', async () => {
    const folder = emptyFolder();
    await run(['npm', 'install', '--prefix', folder, tarball], folder);
    await exercise([join(folder, 'node_modules/.bin', isWindows ? 'clusterwise.cmd' : 'clusterwise')]);
    for (const part of ['main', 'renderer']) {
      const notices = join(folder, 'node_modules/clusterwise/out', part, 'THIRD-PARTY-LICENSES.md');
      expect(readFileSync(notices, 'utf8')).toContain('## zod');
    }
  });

  test.runIf(process.platform === 'linux').sequential("an installer's contents, run by Node", async () => {
    // In place of Electron: only the marker of its fuses, their version and count, and their defaults.
    const standIn = temporaryFolder();
    const marker = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x08';
    mkdirSync(join(standIn, 'resources'));
    writeFileSync(join(standIn, 'electron'), `${marker}10110001`);
    await run(['npm', 'run', 'dist', '--', '--dir', `--config.electronDist=${standIn}`], clone);

    const name = readdirSync(join(clone, 'dist')).find((entry) => entry.endsWith('-unpacked'));
    const packaged = join(clone, 'dist', name);
    expect(readFileSync(join(packaged, 'clusterwise-desktop'), 'latin1')).toBe(`${marker}00001100`);

    // Node cannot read an archive, so a folder takes its place. The workers must come from beside it.
    const resources = temporaryFolder();
    const archive = join(resources, 'app.asar');
    extractAll(join(packaged, 'resources/app.asar'), archive);
    cpSync(join(packaged, 'resources/app.asar.unpacked'), `${archive}.unpacked`, { recursive: true });
    for (const worker of ['job', 'team', 'storage']) rmSync(join(archive, `out/main/${worker}-worker.js`));
    expect(readdirSync(join(archive, 'node_modules'))).not.toContain('node');
    await exercise([process.execPath, join(archive, 'out/main/cli.js')]);
  });
});
