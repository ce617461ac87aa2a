import { estimateModel } from '@compute/methods/framework/estimate';
import { createRandom } from '@compute/numerics/random';
import { FitMemory } from '@compute/methods/framework/fit-memory';
import { serialRuntime } from '@compute/numerics/runtime';
import { UserError } from '@shared/errors';
import { expect, test } from 'vitest';
import { hashColumn } from '@main/jobs/hash';
import { datasetOf } from '../support/dataset';
import { expectClose } from '../support/estimate';
import { simulatedPanel } from '../support/panel';

const TERMS = `a; b; c; sum; made; gaps; holes; level; one; near; a:b; poly(c, 3); factor(k); factor(k):a; lag(a); log(w); exp(made)`;

/** A model on simulated data, with random edits of either. */
function project(seed) {
  const random = createRandom(seed, 0);
  const pick = (list) => list[Math.floor(random.uniform() * list.length)];
  const column = (valueOf) => Array.from({ length: 180 }, (_, row) => valueOf(row));
  const noise = () => column(() => random.normal());
  const [a, b, c] = [noise(), noise(), noise()];
  const data = {
    ...{ a, b, c, made: noise(), y: noise(), z: noise() },
    sum: column((i) => a[i] + 2 * b[i]),
    near: column((i) => 50 + a[i] + 0.02 * random.normal()),
    gaps: column((i) => (i % 7 ? random.normal() : null)),
    holes: column((i) => (i % 14 ? random.normal() : null)),
    one: column(() => 3),
    w: column(() => 0.5 + random.uniform()),
    k: column(() => pick([1, 2, 3])),
    unit: column((i) => Math.floor(i / 6)),
    level: column((i) => Math.sin(Math.floor(i / 6))),
    g: column((i) => Math.floor(i / 12)),
    t: column((i) => i % 6),
    back: column((i) => 5 - (i % 6)),
  };
  const state = { outcome: 'y', terms: ['a'], tail: '', time: 't', headers: {} };
  const spec = { cluster: ['g'] };
  const append = () => (state.terms = [...new Set([...state.terms, pick(TERMS.split('; '))])]);
  const edits = [
    ...Array(8).fill(append),
    () => [append(), append(), append()],
    () => (state.terms = [pick(['a', 'made', 'lag(a)', 'factor(k)'])]),
    () => (state.terms = state.terms.slice(0, 2)),
    () => state.terms.reverse(),
    () => (state.outcome = pick(['y', 'z', 'diff(y)'])),
    () => (state.tail = pick(['', '', ' - 1', ' | unit', ' | unit + t'])),
    () => (state.time = pick(['t', 'back'])),
    () => (spec.se = pick(['cr1', 'cr2', undefined])),
    () => (spec.weights = pick(['w', undefined])),
    () => (spec.cluster = [pick(['g', 'unit'])]),
    () => (spec.sample = pick([undefined, 'made > -1', 'lag(b) < 1'])),
    () => (data.made = noise()),
    () => (data.y = noise()),
    () => (data.w = column(() => 0.5 + random.uniform())),
    () => (data.g = column((i) => Math.floor(i / 6) % 11)),
    () => (state.headers[pick(['a', 'g', 'unit', 'y'])] = { label: `Label ${random.uniform()}` }),
    () => (state.headers.k = { reference: pick(['2', '3']), valueLabels: { 1: pick(['Low', 'Least']) } }),
  ];
  return () => {
    pick(edits)();
    const dataset = datasetOf(data, { unit: 'unit', time: state.time });
    for (const entry of dataset.columns) Object.assign(entry, state.headers[entry.name]);
    return [dataset, { ...spec, formula: `${state.outcome} ~ ${state.terms.join(' + ')}${state.tail}` }];
  };
}

/** The outcome, and the tasks that it took. The job is cancelled at the task `stopAt`. */
async function run(dataset, spec, memory?, stopAt?) {
  const tasks = [];
  const map = (task, ...rest) => {
    if (tasks.push(task.name) === stopAt) throw new UserError('cancelled', 'Cancelled.');
    return serialRuntime.map(task, ...rest);
  };
  const hashes = new Map(dataset.columns.map((column) => [column.name, hashColumn(column)]));
  const options = { allowSlow: true, reuse: memory?.reuseFor(dataset, spec, hashes) };
  const outcome = await estimateModel(dataset, spec, { ...serialRuntime, map }, options).then(
    ({ result, details }) => ({ ...result, details, seconds: 0 }),
    (error) => {
      if (error instanceof UserError) return { failure: error.message };
      throw error;
    },
  );
  return { outcome, tasks };
}

function expectSame(actual, expected) {
  if (Number.isFinite(expected)) return expectClose(actual, expected, 1e-9);
  if (expected === null || typeof expected !== 'object') return expect(actual).toBe(expected);
  expect(Object.keys(actual)).toEqual(Object.keys(expected));
  for (const key of Object.keys(expected)) expectSame(actual[key], expected[key]);
}

test('a change of slopes, or of their variable, gives a fresh fit', async () => {
  const panel = simulatedPanel(1, { years: 8 });
  const memory = new FitMemory();
  for (const [right, data] of [
    ['x | unit', panel],
    ['x | unit[z]', panel],
    ['x + I(z^2) | unit[z]', panel],
    ['x | unit[z]', { ...panel, z: panel.w }],
    ['x | unit[[z]]', panel],
    ['x + w | unit[[z]]', panel],
  ]) {
    const [dataset, spec] = [datasetOf(data), { formula: `y ~ ${right}`, cluster: ['cluster'] }];
    const { outcome } = await run(dataset, spec, memory);
    expect(outcome.failure).toBeUndefined();
    expectSame(outcome, (await run(dataset, spec)).outcome);
  }
});

test.each([1, 2, 3])(
  'every result in a run of edits and cancels equals a fresh fit (seed %i)',
  async (seed) => {
    const edit = project(seed);
    const memory = new FitMemory();
    const counts = { appended: 0, reused: 0, failed: 0 };
    for (let step = 0; step < 150; step++) {
      const [dataset, spec] = edit();
      if (step % 4 === 0) await run(dataset, spec, memory, 1 + (step % 7));
      const { outcome, tasks } = await run(dataset, spec, memory);
      expectSame(outcome, (await run(dataset, spec)).outcome);
      if (outcome.failure) counts.failed++;
      else if (tasks.includes('subtract-basis')) counts.appended++;
      else if (!tasks.includes('design-column')) counts.reused++;
    }
    expect(counts.appended).toBeGreaterThan(10);
    expect(counts.reused).toBeGreaterThan(10);
    expect(counts.failed).toBeLessThan(15);
  },
);

test('a job without hashes reuses nothing, and clears the memory', async () => {
  const [dataset, spec] = project(1)();
  const memory = new FitMemory();
  await run(dataset, spec, memory);
  expect((await run(dataset, spec, memory)).tasks).not.toContain('design-column');
  expect(memory.reuseFor(dataset, spec)).toBeUndefined();
  expect((await run(dataset, spec, memory)).tasks).toContain('design-column');
});
