// What the command line loads and starts, which is most of the time of a small run.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, test } from 'vitest';

const LAUNCHER = resolve(import.meta.dirname, '../../bin/clusterwise.mjs');
const folder = mkdtempSync(join(tmpdir(), 'clusterwise-start-'));
afterAll(() => rmSync(folder, { recursive: true }));

function write(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const line = (_: unknown, row: number) => `${[1, 2, 3].map((k) => Math.sin(k * row * row))},${row % 50}\n`;
write('small.csv', `y,x,z,g\n${Array.from({ length: 5000 }, line).join('')}`);
const models = [{ formula: 'y ~ x + z', cluster: ['g'] }];
const analysis = write('small.json', JSON.stringify({ version: 1, data: 'small.csv', models }));

/** Runs the analysis for a user whose home is `home`. */
function run(home: string, ...nodeFlags: string[]): void {
  const env = {
    ...process.env,
    NODE_COMPILE_CACHE: undefined,
    HOME: home,
    XDG_CACHE_HOME: home,
    LOCALAPPDATA: home,
  };
  const args = [...nodeFlags, LAUNCHER, 'run', analysis, '--threads', '4'];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { env, encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toContain('5,000');
}

test('a small run starts one worker, loads few files, and keeps the compiled code of both threads', () => {
  const log = join(folder, 'loaded.txt');
  const hook = write(
    'hook.mjs',
    `import { appendFileSync } from 'node:fs';
    import { registerHooks } from 'node:module';
    registerHooks({ load: (url, context, next) => (appendFileSync(${JSON.stringify(log)}, url + '\\n'), next(url, context)) });`,
  );
  const home = join(folder, 'home');
  run(home, '--import', pathToFileURL(hook).href);
  const loaded = readFileSync(log, 'utf8').split('\n');
  const built = new Set(loaded.filter((url) => url.includes('/out/main/')));
  expect(loaded.filter((url) => url.endsWith('-worker.js'))).toEqual([expect.stringContaining('job-worker')]);
  expect(loaded.filter((url) => /sqlite|pdfkit|resvg|draw-figure|\/word-/.test(url))).toEqual([]);
  expect(built.size).toBeLessThan(60);
  const cached = readdirSync(home, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  expect(cached.length).toBeGreaterThanOrEqual(built.size);
});

test('a run says nothing about a cache that cannot be written', () => {
  run(write('not-a-folder', ''));
});
