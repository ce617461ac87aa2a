// The limit on levels is lowered here, so that one design has exact leverages under one limit and projected ones under the other.
import { FitContext } from '@compute/inference/context';
import { designFor } from '@compute/methods/framework/design';
import { estimateModel } from '@compute/methods/framework/estimate';
import { createRandom } from '@compute/numerics/random';
import { serialRuntime } from '@compute/numerics/runtime';
import { buildRegressionTable } from '@compute/publish/tables/regression';
import { fitLeastSquares } from '@compute/regression/least-squares';
import { compareModels } from '@compute/studies/compare/compare';
import { searchModels } from '@compute/studies/search/run';
import { beforeEach, expect, test, vi } from 'vitest';
import { simulatedCareers } from '../support/careers';
import { datasetOf } from '../support/dataset';
import { indices, total } from '../support/dense';
import { estimate, expectClose, termOf, warningOf } from '../support/estimate';

const limit = vi.hoisted(() => ({ levels: 0 }));
vi.mock('@shared/limits', async (original) => ({
  ...(await original<object>()),
  get MAX_DENSE_LEVELS() {
    return limit.levels;
  },
}));
beforeEach(() => void (limit.levels = 10));

async function exactly(work) {
  limit.levels = 3000;
  const outcome = await work();
  limit.levels = 10;
  return outcome;
}

function careers(workers = 400, firms = 60) {
  const data = simulatedCareers(3, { workers, firms, years: 7, moving: 0.3 });
  const random = createRandom(4);
  return {
    ...data,
    w: data.y.map(() => Math.exp(random.normal())),
    z: data.y.map(() => random.normal()),
    count: data.y.map((y) => Math.round(Math.exp(y / 2) * (0.5 + random.uniform()))),
    region: data.worker.map((worker) => worker % 4),
  };
}
const data = careers();
const PLAIN = { formula: 'y ~ x + z | worker + firm', se: 'hc3', crossValidate: true };
const codesOf = (problems) => problems.map(({ code }) => code);

test.each([
  ['two effects', {}],
  ['weights', { weights: 'w' }],
  [
    'three effects, clustered',
    { formula: 'y ~ x + z | worker + firm + year', weights: 'w', cluster: ['region'] },
  ],
  ['slopes', { formula: 'y ~ x + z | worker[year] + firm', weights: 'w' }],
  ['hc2', { se: 'hc2' }],
  ['Poisson', { formula: 'count ~ x + z | worker + firm', estimator: 'poisson', se: 'hc1' }],
])('CV and the standard errors are near the exact ones: %s', async (_, changes) => {
  const spec = { ...PLAIN, ...changes };
  const [exact, found] = [await exactly(() => estimate(data, spec)), await estimate(data, spec)];
  expect(Math.abs(found.fit.cv / exact.fit.cv - 1)).toBeLessThan(0.02);
  expect(Math.abs(termOf(found, 'x').se / termOf(exact, 'x').se - 1)).toBeLessThan(0.01);
  expect(warningOf(found, 'leverage-one')).toEqual(warningOf(exact, 'leverage-one'));
  expect([exact.fit.cvProjections, exact.seProjections]).toEqual([undefined, undefined]);
  expect([found.fit.cvProjections, found.seProjections]).toEqual([200, spec.se === 'hc1' ? undefined : 200]);
  expect(codesOf(found.notes)).toContain('approximate-cv');
  expect(codesOf(found.notes).includes('approximate-se')).toBe(spec.se !== 'hc1');
  if (!('cluster' in spec)) expectClose(found.fit.ccv, found.fit.cv, 1e-12);
});

async function leveragesOf(rows, spec, runtime = serialRuntime) {
  const fit = await fitLeastSquares(await designFor(datasetOf(rows), spec, serialRuntime), serialRuntime);
  const context = new FitContext(fit, runtime, true);
  return { exact: await exactly(() => context.leverages()), ...(await context.projectedLeverages()) };
}

test('1/(1 − h) and its square are nearly unbiased where leverages are high', async () => {
  // Each worker is seen once at each of two firms, and there are two workers for each firm.
  const random = createRandom(5);
  const worker = indices(3200).map((row) => row >> 1);
  const [firm, x, y] = [() => random.integer(800), random.normal, random.normal].map((draw) =>
    worker.map(draw),
  );
  const { exact, linear, squared } = await leveragesOf(
    { worker, firm, x, y },
    { formula: 'y ~ x | worker + firm' },
  );
  const open = indices(exact.length).filter((i) => exact[i] < 1 - 1e-9);
  const meanRatio = (found, power) =>
    total(open.map((i) => ((1 - exact[i]) / (1 - found[i])) ** power)) / open.length;
  expect(Math.abs(meanRatio(linear, 1) - 1)).toBeLessThan(0.003);
  expect(Math.abs(meanRatio(squared, 2) - 1)).toBeLessThan(0.005);
  expect(meanRatio(linear, 2)).toBeGreaterThan(meanRatio(squared, 2) + 0.003);
});

test.each(['worker + firm', 'worker + firm + year', 'worker[year] + firm'])(
  'bridges, and rows that a regressor fits, have leverage one, and no others do: %s',
  async (effects) => {
    const sparse = careers(200, 120);
    const rows = { ...sparse, own: sparse.y.map((_, row) => Number(row % 200 === 7) * (1 + row)) };
    const formula = `y ~ x + factor(own) | ${effects}`;
    const { exact, linear, squared } = await leveragesOf(rows, { formula, weights: 'w' });
    const ones = (leverages) => indices(exact.length).filter((i) => Math.abs(1 - leverages[i]) <= 1e-9);
    expect(ones(exact).length).toBeGreaterThan(10);
    for (const found of [linear, squared]) {
      expect(ones(found)).toEqual(ones(exact));
      expect(found.every((h) => h > 0 && h < 1 + 1e-9)).toBe(true);
    }
  },
);

test.each([
  ['worker + firm', 'firm + worker'],
  ['worker[year] + firm', 'firm + worker[year]'],
])('neither the order of the rows nor that of the effects matters: %s', async (effects, reversed) => {
  const order = createRandom(6).shuffle(indices(data.y.length));
  const shuffled = Object.fromEntries(
    Object.entries(data).map(([name, values]) => [name, order.map((row) => values[row])]),
  );
  const first = await estimate(data, { ...PLAIN, formula: `y ~ x | ${effects}`, weights: 'w' });
  const second = await estimate(shuffled, { ...PLAIN, formula: `y ~ x | ${reversed}`, weights: 'w' });
  expectClose(second.fit.cv, first.fit.cv, 1e-6);
  expectClose(termOf(second, 'x').se, termOf(first, 'x').se, 1e-6);
});

test('the number of threads changes no bit, progress is shown, and the memory is checked', async () => {
  const fractions = [];
  const runtime = (bytes, threads) => ({
    ...serialRuntime,
    report: ({ fraction }) => fractions.push(fraction),
    memory: { bytes, threads },
  });
  expect(await leveragesOf(data, PLAIN, runtime(1e9, 7))).toEqual(await leveragesOf(data, PLAIN));
  expect(fractions).toContain(21 / 25);
  await expect(leveragesOf(data, PLAIN, runtime(1e5, 1))).rejects.toThrow(
    /Approximating the leverages needs/,
  );
});

test('a model that did not ask for CV does not wait for it, and a slow one waits for a click', async () => {
  const large = careers(3000, 100);
  const spec = { formula: 'y ~ x | worker + firm + year', cluster: ['region'] };
  const quick = await estimate(large, spec);
  expect([quick.fit.cv, quick.fit.cvProjections]).toEqual([null, undefined]);
  expect(warningOf(quick, 'no-cv').fix.changes).toEqual({ crossValidate: true });
  const slow = { ...PLAIN, formula: 'y ~ x | worker + firm + year + size + year^size + region^year' };
  await expect(
    estimateModel(datasetOf(careers(30_000, 100)), slow, serialRuntime, { allowSlow: false }),
  ).rejects.toMatchObject({ code: 'slow' });
});

test('a table’s note says which figures are approximate', async () => {
  const exact = await exactly(() => estimate(data, { ...PLAIN, name: '(1)' }));
  const results = [exact, await estimate(data, { ...PLAIN, name: '(2)' })];
  const noteOf = (shown) => buildRegressionTable({ title: '', fit: ['cv', 'ccv'] }, shown).notes[0];
  expect(noteOf(results)).toContain(
    '(HC3, approximate, as the leverages come from 200 random projections), in (2)',
  );
  expect(noteOf(results)).toMatch(/ CV is approximate in \(2\).* CCV is approximate in \(2\)/);
  expect(noteOf([exact])).not.toContain('approximate');
});

test('compared models share their draws, and Compare and the search say that CV is approximate', async () => {
  const specs = ['x', 'x + z'].map((terms) => ({
    formula: `y ~ ${terms} | worker + firm`,
    cluster: ['region'],
  }));
  const compare = async () => {
    const entries = [];
    for (const spec of specs) {
      const estimation = await estimateModel(datasetOf(data), spec, serialRuntime, { allowSlow: true });
      entries.push({ id: spec.formula, spec, estimation });
    }
    return compareModels(entries).groups[0];
  };
  const [exact, found] = [await exactly(compare), await compare()];
  const gap = ({ models }) => models[1].cv - models[0].cv;
  expect(Math.abs(gap(found) - gap(exact))).toBeLessThan(1e-4 * exact.models[0].cv);
  expect(exact.approximation).toBeUndefined();
  expect(found.approximation).toMatch(/^CV is approximate.*200 random projections/);
  const search = await searchModels(datasetOf(data), specs[0], { candidates: ['z'] }, serialRuntime);
  expect(search.notes).toContain(found.approximation);
  expect(search.cvProjections).toBe(200);
  search.models.forEach(({ cv }, place) => expectClose(cv, found.models[place].cv, 1e-4));
});
