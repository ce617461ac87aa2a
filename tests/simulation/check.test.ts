import { createRandom } from '@compute/random';
import { serialRuntime } from '@compute/runtime';
import { check } from '@compute/simulation/check/index';
import { NO_SE, rejectsAt } from '@compute/simulation/check/methods';
import { drawFit } from '@compute/simulation/check/run';
import { checkInfo } from '@shared/experiments/check';
import { describe, expect, it } from 'vitest';
import { datasetOf } from '../support/dataset';
import { estimate, expectClose, termOf } from '../support/estimate';
import { simulatedPanel } from '../support/panel';

const DEFAULTS = Object.fromEntries(checkInfo.parameters.map((each) => [each.key, each.default]));
const PANEL = { unit: 'g', time: 't' };

const prepare = (data, spec, values = {}, panel?) =>
  check.prepare({ ...DEFAULTS, ...values }, { dataset: datasetOf(data, panel), spec }, serialRuntime);

async function run(setup, count) {
  const draws = [];
  for (let draw = 0; draw < count; draw++) draws.push(await check.draw(setup, createRandom(1, draw)));
  return check.summarise(setup, draws);
}

function balanced({ clusters = 20, periods = 6, treated = 1, rho = 0.3, serial = 0 } = {}) {
  const random = createRandom(5);
  const data = { g: [], t: [], d: [], post: [], x: [], y: [] };
  for (let g = 0; g < clusters; g++) {
    const shock = Math.sqrt(rho) * random.normal();
    for (let t = 0, v = random.normal(); t < periods; t++) {
      v = serial * v + Math.sqrt(1 - serial ** 2) * random.normal();
      const d = Number(g < treated);
      const row = {
        g,
        t,
        d,
        post: d * Number(t > 2),
        x: random.normal(),
        y: 2 + shock + Math.sqrt(1 - rho) * v,
      };
      for (const name in row) data[name].push(row[name]);
    }
  }
  return data;
}

describe('a draw equals the model estimated on its data', () => {
  const panel = simulatedPanel(3, { clusters: 10 });
  const cluster = ['cluster'];
  it.each([
    ['weights', panel, { formula: 'y ~ x + z', cluster, weights: 'w' }, { heteroskedasticity: 'clusters' }],
    ['fixed effects', panel, { formula: 'y ~ x + z | unit + year', cluster, weights: 'w' }, { term: 'z' }],
    ['two-way clusters', panel, { formula: 'y ~ x + z', cluster: ['cluster', 'year'] }, {}],
    ['no clusters', panel, { formula: 'y ~ x + z | year' }, { heteroskedasticity: 'term' }],
    ['one treated cluster', balanced(), { formula: 'y ~ d + x', cluster: ['g'] }, {}],
    ['a placebo', balanced({ treated: 5 }), { formula: 'y ~ d + x', cluster: ['g'] }, { scheme: 'placebo' }],
    [
      'placebo histories',
      balanced({ treated: 5 }),
      { formula: 'y ~ post | g + t', cluster: ['g'] },
      { scheme: 'placebo' },
      PANEL,
    ],
  ])('with %s', async (_, data, spec, values, declared?) => {
    const setup = await prepare(data, spec, values, declared);
    const row = await check.draw(structuredClone(setup), createRandom(2));
    const random = createRandom(2);
    const fit = await drawFit(setup, random);
    const bootstrap = { draws: 399, seed: random.integer(2 ** 31) };
    const { term, ingredients } = fit.kept[setup.model.index];
    const x = ingredients[0].values;
    const compare = (place, j, { p, lower, upper }) => {
      if (j === 0) expectClose(row[2 * place], p === null ? NO_SE : upper - lower);
      if (row[2 * place] !== NO_SE) expect(rejectsAt(row[2 * place + 1], j)).toBe(p !== null && p < 0.05);
    };
    for (const j of [0, 6, 10, 14, 27]) {
      const y = fit.outcome.ingredients[0].values.map((value, i) => value + setup.effects[j] * x[i]);
      const drawn = { ...data, y, [term]: x };
      for (const [place, se] of setup.kinds.entries())
        compare(place, j, termOf(await estimate(drawn, { ...spec, se }), term));
      if (!setup.bootstrap) continue;
      const result = await estimate(drawn, { ...spec, bootstrap: { ...bootstrap, terms: [term] } });
      compare(setup.kinds.length, j, result.bootstrap[0]);
    }
  });
});

it('shows cr1 over-rejecting with one treated cluster among twenty, and the jackknife not', async () => {
  const setup = await prepare(balanced(), { formula: 'y ~ d', cluster: ['g'] }, { bootstrap: false });
  const { figures, verdict } = await run(setup, 200);
  expect(figures.methods.cr1.rejection).toBeGreaterThan(0.5);
  expect(figures.methods.jackknife.rejection).toBeLessThan(0.06);
  expect(verdict).toMatch(/CR1[^;]*reject too often/);
});

it('gives the classical test its known size and detectable effect under independent errors', async () => {
  const data = balanced({ rho: 0 });
  const spec = { formula: 'y ~ x', se: 'iid' };
  const { iid } = (await run(await prepare(data, spec), 500)).figures.methods;
  const { se } = termOf(await estimate(data, spec), 'x');
  expect(Math.abs(iid.rejection - 0.05)).toBeLessThan(0.025);
  expectClose(iid.minimumDetectableEffect, 2.82 * se, 0.08);
});

it('recovers the correlations, even through cluster fixed effects', async () => {
  const errorsOf = async (options, formula, panel?) =>
    (await prepare(balanced({ clusters: 400, ...options }), { formula, cluster: ['g'] }, {}, panel)).scheme
      .errors;
  expect((await errorsOf({ rho: 0.4 }, 'y ~ x')).shares[0]).toBeCloseTo(0.4, 1);
  const within = await errorsOf({ serial: 0.6 }, 'y ~ x | g', PANEL);
  expect(within).toMatchObject({ absorbed: [true], shares: [0] });
  expect(Math.abs(within.serial - 0.6)).toBeLessThan(0.07);
});

it('counts the draws with no standard error', async () => {
  const setup = await prepare(balanced({ clusters: 2 }), { formula: 'y ~ post | g + t', cluster: ['g'] });
  const { figures, table } = await run(setup, 5);
  expect(figures.methods.cr1).toMatchObject({ noStandardError: 5, rejection: null, finding: 'unavailable' });
  expect(table.notes.join(' ')).toMatch(/no standard error for .*CR1 in 5 draws/);
});

it.each([
  [{ formula: 'y ~ x', estimator: 'grouped' }, {}, /takes least-squares models/],
  [{ formula: 'y ~ 1 | x ~ t' }, {}, /uses instruments/],
  [{ formula: 'y ~ post' }, { term: 'pots' }, /not a coefficient/],
  [{ formula: 'y ~ d + x | g' }, {}, /d cannot be checked because it is omitted/],
  [{ formula: 'y ~ d' }, { scheme: 'placebo' }, /no cluster variable/],
  [
    { formula: 'y ~ x', cluster: ['g'] },
    { scheme: 'placebo' },
    /x is not assigned by cluster: it varies within g = 0/,
  ],
])('refuses %j with %j', async (spec, values, message) => {
  await expect(prepare(balanced(), spec, values)).rejects.toThrow(message);
});
