import { join, resolve } from 'node:path';
import { build } from 'vite';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { JobPool } from '@main/jobs/pool';
import { UserError } from '@shared/errors';
import { alias } from '../../aliases';
import { temporaryFolder } from '../support/server';

const outDir = join(temporaryFolder(), 'main');

// The real workers, built around a registry of test jobs.
beforeAll(async () => {
  await build({
    configFile: false,
    logLevel: 'error',
    resolve: { alias: { ...alias, './registry': resolve(import.meta.dirname, 'fixtures/registry.ts') } },
    build: {
      ssr: true,
      outDir,
      rolldownOptions: {
        input: ['job-worker', 'team-worker'].map((name) => join(alias['@main'], 'jobs', `${name}.ts`)),
        output: { entryFileNames: '[name].js', chunkFileNames: '[name].js' },
      },
    },
  });
});

function startPool(threads = 3) {
  const pool = new JobPool({ workers: 1, threads, filename: join(outDir, 'job-worker.js') });
  onTestFinished(() => pool.close());
  return pool;
}

const threadsOf = (outputs) => new Set(outputs.map(({ threadId }) => threadId));

/** Options that cancel a job as soon as it reports progress. */
function cancelOnProgress() {
  const stop = new AbortController();
  return { signal: stop.signal, onProgress: () => stop.abort() };
}

describe('map', () => {
  test('spreads large work over a reused team, in order and with progress', async () => {
    const pool = startPool();
    const progress = [];
    const first = await pool.run('map', { count: 60 }, { onProgress: (report) => progress.push(report) });
    expect(first.map(({ square }) => square)).toEqual(Array.from({ length: 60 }, (_, index) => index ** 2));
    expect(threadsOf(first).size).toBe(3);
    expect(progress[0]).toEqual({ stage: 'Stepping', fraction: expect.any(Number) });
    expect(threadsOf(await pool.run('map', { count: 60 }))).toEqual(threadsOf(first));
  });

  test('stays on one thread for small work, or when given one', async () => {
    expect(threadsOf(await startPool().run('map', { count: 8, work: 1000 })).size).toBe(1);
    expect(threadsOf(await startPool(1).run('map', { count: 8 })).size).toBe(1);
  });

  test.each([1, 3])('throws the UserError of the first index that fails, on %i threads', async (threads) => {
    const error = await startPool(threads)
      .run('map', { count: 30, failFrom: 7 })
      .catch((error) => error);
    expect(error).toBeInstanceOf(UserError);
    expect(error).toMatchObject({ code: 'bad-index', message: 'index 7', extra: { position: 7 } });
  });

  test('fails the job when a helper thread dies, and replaces the thread', async () => {
    const pool = startPool(2);
    await expect(pool.run('map', { count: 40, killHelpers: true })).rejects.toMatchObject({
      code: 'worker-died',
    });
    expect(threadsOf(await pool.run('map', { count: 40 })).size).toBe(2);
  });
});

describe('the pool', () => {
  test('replaces a worker that dies', async () => {
    const pool = startPool();
    await expect(pool.run('die', {})).rejects.toMatchObject({ code: 'worker-died' });
    expect(await pool.run('map', { count: 2 })).toHaveLength(2);
  });

  test('keeps a worker whose job stops when cancelled', async () => {
    const pool = startPool();
    const worker = await pool.run('whoAmI', {});
    await expect(pool.run('map', { count: 1e5 }, cancelOnProgress())).rejects.toMatchObject({
      code: 'cancelled',
    });
    expect(await pool.run('whoAmI', {})).toBe(worker);
  });

  test('ends a worker whose job does not', async () => {
    const pool = startPool();
    const worker = await pool.run('whoAmI', {});
    await expect(pool.run('ignoreCancel', {}, cancelOnProgress())).rejects.toMatchObject({
      code: 'cancelled',
    });
    expect(await pool.run('whoAmI', {})).not.toBe(worker);
  });
});

test('successive jobs reach the same worker, which may remember the last fit', async () => {
  const pool = new JobPool({ workers: 2, threads: 1, filename: join(outDir, 'job-worker.js') });
  onTestFinished(() => pool.close());
  const both = await Promise.all([100, 1].map((count) => pool.run('map', { count })));
  expect(threadsOf(both.flat()).size).toBe(2);
  const workers = new Set();
  for (let edit = 0; edit < 4; edit++) workers.add(await pool.run('whoAmI', {}));
  expect(workers.size).toBe(1);
});
