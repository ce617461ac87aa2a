import { expect, test, vi } from 'vitest';
import { JobCache } from '@main/jobs/cache';
import { hashOf } from '@main/jobs/hash';

function setUp() {
  const runs = [];
  const pool = { run: (_kind, _input, { signal }) => new Promise((finish) => runs.push({ finish, signal })) };
  const stored = new Map();
  const store = {
    read: async (hash) => stored.get(hash),
    write: async (hash, value) => void stored.set(hash, value),
  };
  return { runs, cache: new JobCache(pool, store) };
}

const job = { kind: 'estimate', input: {}, hash: 'a' };

test('callers share a run, and later ones get the stored outcome', async () => {
  const { runs, cache } = setUp();
  const both = Promise.all([cache.obtain(job), cache.obtain(job)]);
  await vi.waitUntil(() => runs.length);
  runs[0].finish(42);
  expect([...(await both), await cache.obtain(job)]).toEqual([42, 42, 42]);
  expect(runs).toHaveLength(1);
});

test('a run stops only when its last caller cancels', async () => {
  const { runs, cache } = setUp();
  const stops = [new AbortController(), new AbortController()];
  const waits = stops.map(({ signal }) => cache.obtain(job, { signal }));
  await vi.waitUntil(() => runs.length);
  for (const [index, stop] of stops.entries()) {
    expect(runs[0].signal.aborted).toBe(false);
    stop.abort();
    await expect(waits[index]).rejects.toMatchObject({ code: 'cancelled' });
  }
  expect(runs[0].signal.aborted).toBe(true);
});

test('a hash ignores the order of keys, but not of lists', () => {
  expect(hashOf({ a: 1, b: { c: 2, d: 3 }, e: undefined })).toBe(hashOf({ b: { d: 3, c: 2 }, a: 1 }));
  expect(hashOf(['a', 'b'])).not.toBe(hashOf(['b', 'a']));
});
