import { supCriticalValue } from '@compute/inference/bands';
import { matrixOf } from '@compute/numerics/linalg/matrix';
import { createRandom } from '@compute/numerics/random';
import { serialRuntime } from '@compute/numerics/runtime';
import { criticalBeside } from '@compute/studies/simulation/check/band';
import { check } from '@compute/studies/simulation/check/index';
import { NO_SE, rejectsAt, UNBOUNDED } from '@compute/studies/simulation/check/row';
import { drawFrom } from '@compute/studies/simulation/check/world';
import { checkInfo } from '@shared/experiments/check';
import { describe, expect, it } from 'vitest';
import { datasetOf } from '../../support/dataset';
import { estimate, expectClose, termOf } from '../../support/estimate';
import { simulatedPanel } from '../../support/panel';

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
    ['varying slopes', panel, { formula: 'y ~ x | unit[year] + sector[z]', cluster, weights: 'w' }, {}],
    ['slopes alone', panel, { formula: 'y ~ x | cluster[[z]]', cluster }, {}],
    ['two-way clusters', panel, { formula: 'y ~ x + z', cluster: ['cluster', 'year'] }, {}],
    [
      'two-way clusters and effects',
      panel,
      { formula: 'y ~ x + z | unit + year', cluster: ['cluster', 'year'], weights: 'w' },
      {},
    ],
    [
      'two-way clusters, one treated',
      panel,
      { formula: 'y ~ treated + x', cluster: ['cluster', 'year'] },
      {},
    ],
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
    const { fit } = (await drawFrom(setup, random)).context;
    const bootstrap = { draws: 399, seed: random.integer(2 ** 31) };
    const { term, ingredients } = fit.kept[setup.model.target.index];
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

/** The data of a draw: its outcome with a true effect added, and its endogenous terms. */
function dataOf(data, setup, { context: { fit }, stages }, effect = 0) {
  const { step } = setup.model.target;
  const valueOf = ({ ingredients }, row) =>
    ingredients.reduce(
      (product, { values, power, equals }) =>
        product * (power ? values[row] ** power : Number(values[row] === equals)),
      1,
    );
  const columnOf = (regressor) => data.y.map((_, row) => valueOf(regressor, row));
  const y = columnOf(fit.outcome).map((value, row) =>
    fit.kept.reduce((total, regressor, j) => total + effect * step[j] * valueOf(regressor, row), value),
  );
  const endogenous = (stages?.firstStages ?? []).map(({ outcome }) => [outcome.term, columnOf(outcome)]);
  return { ...data, y, ...Object.fromEntries(endogenous) };
}

/** x and x2 are endogenous. The cluster's shock and the row's each have this correlation between y and x. */
function instrumented({ clusters = 30, size = 8, strength = 0.5, endogeneity = 0.6, seed = 4 } = {}) {
  const random = createRandom(seed);
  const data = { g: [], t: [], z1: [], z2: [], z3: [], c: [], w: [], x: [], x2: [], y: [] };
  const pair = (scale) => {
    const v = random.normal();
    return [scale * v, scale * (endogeneity * v + Math.sqrt(1 - endogeneity ** 2) * random.normal())];
  };
  for (let g = 0; g < clusters; g++) {
    const shocks = pair(0.5);
    for (let t = 0; t < size; t++) {
      const [z1, z2, z3, c] = [0, 0, 0, 0].map(() => random.normal());
      const [v, u] = pair(1).map((own, k) => own + shocks[k]);
      const x = strength * (z1 + z2) + c + v;
      const x2 = z3 + 0.5 * v + random.normal();
      const row = { g, t, z1, z2, z3, c, w: 0.5 + random.uniform(), x, x2, y: 1 + 2 * x - c + u };
      for (const name in row) data[name].push(row[name]);
    }
  }
  return data;
}

describe('joint tests and bands', () => {
  const panel = simulatedPanel(3, { clusters: 10 });
  const staggered = balanced({ treated: 8 });
  staggered.first = staggered.g.map((g) => (g < 8 ? 3 + (g % 2) : NaN));
  const eventStudy = { unit: 'g', time: 't', firstTreated: 'first', window: [-3, 2] };
  const both = (...terms) => ({ tests: [{ name: 'Set', terms }], bands: [{ name: 'Set', terms }] });
  const combinations = [{ name: 'sum', weights: { x: 1, z: 2 } }];
  const cluster = ['cluster'];
  const cases = [
    [
      'weights and effects',
      panel,
      { formula: 'y ~ x + z | unit + year', cluster, weights: 'w', ...both('x', 'z') },
    ],
    [
      'a combination',
      panel,
      { formula: 'y ~ x + z + factor(sector)', cluster, combinations, ...both('sum', 'factor(sector)') },
    ],
    ['one treated cluster', panel, { formula: 'y ~ x + treated', cluster, ...both('x', 'treated') }],
    ['one restriction', panel, { formula: 'y ~ x + z', cluster, ...both('z') }],
    [
      'two-way clusters',
      panel,
      { formula: 'y ~ x + z + treated', cluster: ['cluster', 'year'], ...both('x', 'treated') },
    ],
    ['no clusters', panel, { formula: 'y ~ x + z', ...both('x', 'z') }],
    [
      'instruments',
      instrumented(),
      { formula: 'y ~ c | x + x2 ~ z1 + z2 + z3', cluster: ['g'], ...both('x', 'c') },
    ],
    ['an event study', staggered, { formula: 'y ~ x', cluster: ['g'], eventStudy }, 'Leads', 'Event study'],
  ];

  it.each(cases)(
    'a draw’s test is the model’s, with %s',
    async (_, data, spec, test = 'Set') => {
      const setup = await prepare(data, spec, { test });
      const row = await check.draw(structuredClone(setup), createRandom(2));
      const random = createRandom(2);
      const drawn = await drawFrom(setup, random);
      const seen = new Set();
      for (const j of [0, 5, 8, 11, 14, 18, 27]) {
        for (const [place, se] of setup.kinds.entries()) {
          const model = { ...spec, se, bands: [] };
          const [{ p }] = (await estimate(dataOf(data, setup, drawn, setup.effects[j]), model)).tests;
          if (j === 0) expect(row[2 * place] === NO_SE).toBe(p === null);
          if (row[2 * place] === NO_SE) continue;
          expect(rejectsAt(row[2 * place + 1], j), `${se} at ${j}`).toBe(p !== null && p < 0.05);
          seen.add(p < 0.05);
        }
      }
      expect(seen.size).toBe(2);
    },
    60_000,
  );

  it.each(cases)(
    'a draw’s band is the model’s, with %s',
    async (_, data, spec, _test, band = 'Set') => {
      const setup = await prepare(data, spec, { band });
      const user = await estimate(data, spec);
      const truthOf = (name) =>
        [...user.coefficients, ...user.combinations].find(({ term }) => term === name).estimate;
      for (const seed of [1, 2]) {
        const row = await check.draw(structuredClone(setup), createRandom(seed));
        const drawn = dataOf(data, setup, await drawFrom(setup, createRandom(seed)));
        for (const [place, se] of setup.kinds.entries()) {
          const [{ intervals }] = (await estimate(drawn, { ...spec, se })).bands;
          expect(row[2 * place] === NO_SE).toBe(intervals.some(({ lower }) => lower === null));
          if (row[2 * place] === NO_SE) continue;
          const misses = intervals.some(
            ({ term, lower, upper }) => truthOf(term) < lower || truthOf(term) > upper,
          );
          expect(rejectsAt(row[2 * place + 1], 0)).toBe(misses);
          const width =
            intervals.reduce((total, { lower, upper }) => total + upper - lower, 0) / intervals.length;
          expectClose(row[2 * place], width, 0.25);
        }
      }
    },
    60_000,
  );

  it('decides every close call of a band as its 50,000 draws do, and is right on average', () => {
    const correlations = matrixOf(5, 5, (i, j) => 0.6 ** Math.abs(i - j));
    const critical = supCriticalValue(correlations, 0.95);
    for (let step = -40; step <= 40; step++) {
      const observed = critical + 1e-9 + Math.sign(step) * (step / 50) ** 2;
      expect(observed > criticalBeside(observed, correlations, step + 40)).toBe(step >= 0);
    }
    const quick = Array.from({ length: 100 }, (_, block) => criticalBeside(0, correlations, block));
    expectClose(quick.reduce((total, value) => total + value) / 100, critical, 0.005);
  });

  it('bootstraps a test as the model does', async () => {
    const spec = { formula: 'y ~ x + z', cluster, ...both('x', 'z'), bands: [] };
    const setup = await prepare(panel, spec, { test: 'Set' });
    const seen = new Set();
    for (let seed = 0; seed < 40; seed++) {
      const row = await check.draw(setup, createRandom(seed));
      const random = createRandom(seed);
      const drawn = dataOf(panel, setup, await drawFrom(setup, random));
      const tests = [{ ...spec.tests[0], bootstrap: { draws: 399, seed: random.integer(2 ** 31) } }];
      const { p } = (await estimate(drawn, { ...spec, tests })).tests[0].bootstrap;
      expect(rejectsAt(row.at(-1), 0)).toBe(p < 0.05);
      seen.add(p < 0.05);
    }
    expect(seen.size).toBe(2);
  }, 60_000);

  it('gives the classical F test its exact size, and its band its coverage, however large the estimates', async () => {
    const spec = { formula: 'y ~ x + z + year', se: 'iid', ...both('x', 'z', 'year') };
    for (const target of [{ test: 'Set' }, { band: 'Set' }]) {
      const { figures } = await run(await prepare(panel, spec, target), 800);
      expect(figures).toMatchObject({ ...target, terms: ['x', 'z', 'year'] });
      expect(Math.abs(figures.methods.iid.rejection - 0.05)).toBeLessThan(0.02);
    }
  }, 60_000);

  it('counts refusals apart', async () => {
    const spec = { formula: 'y ~ x + z + year', cluster, ...both('x', 'z', 'year') };
    const { figures, table } = await run(
      await prepare(simulatedPanel(3, { clusters: 3 }), spec, { test: 'Set' }),
      5,
    );
    expect(figures.methods.cr1).toMatchObject({
      noStandardError: 5,
      rejection: null,
      finding: 'unavailable',
    });
    expect(table.notes.join(' ')).toMatch(/test was refused.*CR1 in 5 draws/);
  });
});

describe('two-stage models', () => {
  const data = instrumented();
  const cluster = ['g'];
  it.each([
    ['one instrument', { formula: 'y ~ c | x ~ z1', cluster }],
    ['weights and effects', { formula: 'y ~ c | g + t | x ~ z1 + z2 + z3', cluster, weights: 'w' }],
    ['a weak instrument', { formula: 'y ~ c | x ~ z3', cluster }],
    ['two-way clusters', { formula: 'y ~ c | x ~ z1 + z2', cluster: ['g', 't'] }],
    ['no clusters', { formula: 'y ~ c | x ~ z1 + z2' }],
    ['two endogenous terms', { formula: 'y ~ c | x + x2 ~ z1 + z2 + z3', cluster }],
    ['an exogenous term', { formula: 'y ~ c | x ~ z1', cluster }, 'c'],
  ])(
    'a draw equals the model estimated on its data, with %s',
    async (_, spec, term?) => {
      const setup = await prepare(data, spec, term && { term });
      const row = await check.draw(structuredClone(setup), createRandom(2));
      const drawn = await drawFrom(setup, createRandom(2));
      const count = setup.kinds.length;
      expect(row).toHaveLength((term || spec.formula.includes('x2') ? 2 : 4) * count);
      for (const j of [0, 6, 10, 14, 27]) {
        for (const [place, se] of setup.kinds.entries()) {
          const result = await estimate(dataOf(data, setup, drawn, setup.effects[j]), { ...spec, se });
          const { p, lower, upper } = termOf(result, term ?? 'x');
          expectClose(row[2 * place], upper - lower);
          expect(rejectsAt(row[2 * place + 1], j)).toBe(p < 0.05);
          if (row.length === 2 * count) continue;
          const [width, rejections] = row.slice(2 * (count + place));
          const { confidenceSet: set, p: robust } = result.andersonRubin;
          expect(rejectsAt(rejections, j)).toBe(robust < 0.05);
          const length = set.reduce((total, [from, to]) => total + to - from, 0);
          expectClose(width, set.flat().includes(null) ? UNBOUNDED : length, 1e-6);
        }
      }
    },
    60_000,
  );

  it('recovers the correlation between the stages, and simulates it', async () => {
    const large = instrumented({ clusters: 400, endogeneity: -0.7 });
    const spec = { formula: 'y ~ c | x ~ z1 + z2', cluster };
    for (const [values, expected] of [
      [{}, -0.7],
      [{ correlation: 'manual', endogeneity: 0.3 }, 0.3],
    ]) {
      const setup = await prepare(large, spec, values);
      expect(Math.abs(setup.scheme.firstStages.endogeneity[0] - expected)).toBeLessThan(0.05);
      const again = await prepare(dataOf(large, setup, await drawFrom(setup, createRandom(1))), spec);
      expect(Math.abs(again.scheme.firstStages.endogeneity[0] - expected)).toBeLessThan(0.08);
    }
  }, 60_000);

  it('makes simulated first stages as strong as the user’s on average, not stronger', async () => {
    const weak = instrumented({ strength: 0.12 });
    const spec = { formula: 'y ~ c | t | x ~ z1 + z2 + z3', cluster, weights: 'w', se: 'iid' };
    const strengthOf = async (on) => (await estimate(on, spec)).firstStages[0].test.statistic;
    const setup = await prepare(weak, spec);
    let mean = 0;
    for (let draw = 0; draw < 400; draw++)
      mean += (await strengthOf(dataOf(weak, setup, await drawFrom(setup, createRandom(1, draw))))) / 400;
    // Keeping the fitted first stage whole would add about one.
    expect(Math.abs(mean - (await strengthOf(weak)))).toBeLessThan(0.4);
  }, 60_000);

  it('gives the classical Anderson–Rubin test its exact size where the t test fails', async () => {
    const values = { correlation: 'manual', rho: 0, endogeneity: 0.95 };
    const spec = { formula: 'y ~ c | x ~ z1 + z2 + z3', se: 'iid' };
    const { figures, verdict } = await run(await prepare(instrumented({ strength: 0 }), spec, values), 500);
    expect(Math.abs(figures.andersonRubin.iid.rejection - 0.05)).toBeLessThan(0.025);
    expect(figures.methods.iid.rejection).toBeGreaterThan(0.4);
    expect(figures.andersonRubin.iid.medianWidth).toBeNull();
    expect(verdict).toMatch(/For the t test of x, .*reject too often\. For the Anderson–Rubin test, /);
  }, 60_000);
});

it('names the two leave-out variances apart', async () => {
  const { verdict } = await run(
    await prepare(balanced(), { formula: 'y ~ x | t', cluster: ['g'], se: 'leave-out-detrended' }),
    2,
  );
  expect(verdict).toContain('This model uses detrended leave-out');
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
  [{ formula: 'y ~ 1 | x ~ t', cluster: ['g'] }, { scheme: 'placebo' }, /an instrument would not predict/],
  [
    { formula: 'y ~ x', tests: [{ name: 'All', terms: ['x'] }] },
    { test: 'all' },
    /no test “all”. Choose among “All”/,
  ],
  [{ formula: 'y ~ x' }, { band: 'All' }, /no band “All”. Add one/],
  [{ formula: 'y ~ x' }, { term: 'x', band: 'All' }, /only one of/],
  [
    { formula: 'y ~ d + x | g', tests: [{ name: 'D', terms: ['d'] }] },
    { test: 'D' },
    /all its terms are omitted/,
  ],
  [
    { formula: 'y ~ d', cluster: ['g'], tests: [{ name: 'D', terms: ['d'] }] },
    { test: 'D', scheme: 'placebo' },
    /a test has no one treatment/,
  ],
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
