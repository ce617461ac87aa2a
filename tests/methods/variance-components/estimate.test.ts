import { createRandom } from '@compute/numerics/random';
import { expect, test } from 'vitest';
import {
  componentsOf,
  covarianceOf,
  denseComponents,
  prunedCareers,
  simulatedCareers,
} from '../../support/careers';
import { indices, total } from '../../support/dense';
import { estimate, expectClose, termOf, warningOf } from '../../support/estimate';
import { filterRows } from '../../support/panel';

const MODEL = { estimator: 'variance-components', formula: 'y ~ 1 | worker + firm' };
const figures = ({ components }, key = 'estimate') => components.rows.map((row) => row[key]);
const meanOf = (values) => total(values) / values.length;

test.each([
  { leaveOut: 'match', controls: [] },
  { leaveOut: 'row', controls: [] },
  { leaveOut: 'match', controls: ['x', 'year'] },
])('follows the definitions with %j', async ({ leaveOut, controls }) => {
  const data = simulatedCareers(2);
  const regressOn = ['size', 'x'];
  const pruned = prunedCareers(data);
  const expected = denseComponents(pruned, { leaveOut, controls, regressOn });
  const formula = `y ~ ${controls.join(' + ') || 1} | worker + firm`;
  const result = await estimate(data, { ...MODEL, formula, leaveOut, regressOn });
  figures(result, 'plugIn').forEach((value, c) => expectClose(value, expected.plugIn[c]));
  figures(result).forEach((value, c) => expectClose(value, expected.corrected[c]));
  expect(result.coefficients).toHaveLength(2);
  result.coefficients.forEach((row, j) => {
    expectClose(row.estimate, expected.coefficients[j].estimate);
    expectClose(row.se, expected.coefficients[j].se);
  });
  const [firm, covariance, worker] = expected.corrected;
  expectClose(result.components.correlation.estimate, covariance / Math.sqrt(firm * worker));
  expectClose(figures(result, 'share')[1], (2 * covariance) / covarianceOf(pruned.y, pruned.y));
});

test('keeps the rows that leaving out every worker in turn would keep', async () => {
  const outcomes = new Set();
  for (let seed = 1; seed <= 80; seed++) {
    const data = simulatedCareers(seed, { workers: 10 + (seed % 30), firms: 4 + (seed % 11), moving: 0.3 });
    const pruned = prunedCareers(data);
    const result = await estimate(data, MODEL).catch((error) => error);
    if (new Set(pruned.firm).size < 2)
      expect(result.code, `seed ${seed}`).toMatch(/no-connected-set|no-movers/);
    else {
      expect([result.n, result.components.firms], `seed ${seed}`).toEqual([
        pruned.y.length,
        new Set(pruned.firm).size,
      ]);
      expect(total(result.sample.dropped.map(({ rows }) => rows))).toBe(data.y.length - result.n);
    }
    for (const outcome of result.sample?.dropped.map(({ reason }) => reason) ?? [result.code])
      outcomes.add(outcome);
  }
  expect([...outcomes]).toEqual(
    expect.arrayContaining(['disconnected', 'bridging', 'cut-off', 'one-row', 'no-connected-set']),
  );
});

test.each(['exact', 50])(
  'with leverages %s, does not depend on the order of rows, nor on units',
  async (leverages) => {
    const data = simulatedCareers(3);
    const order = createRandom(1).shuffle(indices(data.y.length));
    const changed = {
      ...data,
      y: data.y.map((y) => 1e3 * y + 1e8),
      x: data.x.map((x) => 1e-9 * x),
      size: data.size.map((size) => size + 1e6),
    };
    const shuffled = Object.fromEntries(
      Object.entries(changed).map(([name, values]) => [name, order.map((row) => values[row])]),
    );
    const spec = { ...MODEL, formula: 'y ~ x | worker + firm', leverages, regressOn: ['size'] };
    const [before, after] = [await estimate(data, spec), await estimate(shuffled, spec)];
    figures(after).forEach((value, c) => expectClose(value / 1e6, figures(before)[c]));
    expectClose(termOf(after, 'size').statistic, termOf(before, 'size').statistic);
  },
);

test.each(['match', 'row'])(
  'projections centre on the exact figures, with the error that they report (%s)',
  async (leaveOut) => {
    const data = simulatedCareers(4, { workers: 500, firms: 110, moving: 0.2 });
    const exact = await estimate(data, { ...MODEL, leaveOut });
    const withCorrelation = (result, key) => [...figures(result, key), result.components.correlation[key]];
    const truth = withCorrelation(exact, 'estimate');
    const scores = [];
    for (let seed = 1; seed <= 100; seed++) {
      const result = await estimate(data, { ...MODEL, leaveOut, leverages: 60, seed });
      // The margin is 2.66 standard errors.
      const margins = withCorrelation(result, 'simulationError');
      scores.push(
        withCorrelation(result, 'estimate').map((value, c) => (2.66 * (value - truth[c])) / margins[c]),
      );
    }
    for (const c of indices(4)) {
      const own = scores.map((score) => score[c]);
      expect(Math.abs(meanOf(own))).toBeLessThan(0.35);
      expect(Math.abs(Math.sqrt(covarianceOf(own, own)) - 1)).toBeLessThan(0.2);
    }
  },
);

test('is unbiased under heteroskedasticity and correlation within matches, where the plug-in is not', async () => {
  // Only movers are kept, since the variance of the others' effects is just a bound under such correlation.
  const all = simulatedCareers(5, { workers: 260, firms: 40, years: 6, moving: 0.3 });
  const moves = (i) => all.firm.some((firm, j) => all.worker[j] === all.worker[i] && firm !== all.firm[i]);
  const data = prunedCareers(filterRows(all, moves));
  const truth = componentsOf(data.ability, data.premium);
  const random = createRandom(6);
  const errors = { plugIn: [], match: [], row: [] };
  for (let draw = 0; draw < 300; draw++) {
    const shocks = {};
    const y = data.firm.map((firm, i) => {
      const shock = (shocks[`${data.worker[i]} ${firm}`] ??= random.normal());
      return data.ability[i] + data.premium[i] + (0.1 + 0.1 * (firm % 4)) * (shock + random.normal());
    });
    const [byMatch, byRow] = [
      await estimate({ ...data, y }, MODEL),
      await estimate({ ...data, y }, { ...MODEL, leaveOut: 'row' }),
    ];
    const found = { plugIn: figures(byMatch, 'plugIn'), match: figures(byMatch), row: figures(byRow) };
    for (const key in errors) errors[key].push(found[key].map((value, c) => value - truth[c]));
  }
  const biasInErrors = (key) =>
    indices(3).map((c) => {
      const own = errors[key].map((error) => error[c]);
      return Math.abs(meanOf(own)) / Math.sqrt(covarianceOf(own, own) / own.length);
    });
  expect(Math.max(...biasInErrors('match'))).toBeLessThan(3);
  expect(Math.min(...biasInErrors('plugIn'))).toBeGreaterThan(10);
  expect(Math.min(...biasInErrors('row'))).toBeGreaterThan(5);
});

test('a negative variance is shown and explained, and has no correlation', async () => {
  const data = simulatedCareers(2);
  const results = [];
  for (const seed of indices(6)) {
    const random = createRandom(seed);
    results.push(
      await estimate({ ...data, y: data.ability.map((ability) => ability + random.normal()) }, MODEL),
    );
  }
  const negative = results.find((result) => figures(result)[0] < 0);
  expect(negative.components.correlation.estimate).toBeNull();
  expect(warningOf(negative, 'negative-component').message).toContain('of the firm effects is negative');
});

test('what it cannot take is refused with the cause', async () => {
  const data = simulatedCareers(2);
  const refusal = (changes, rows = data) => expect(estimate(rows, { ...MODEL, ...changes })).rejects;
  await refusal({ formula: 'y ~ x | worker' }).toThrow('need two fixed effects, and the model has one');
  await refusal({ formula: 'y ~ 1 | worker + firm + year' }).toThrow('the model has 3');
  await refusal({ formula: 'y ~ 1 | worker[year] + firm' }).toThrow('no varying slopes');
  await refusal({ weights: 'size' }).toThrow('no weights');
  await refusal({ cluster: ['firm'] }).toThrow('no cluster variable');
  await refusal({}, simulatedCareers(2, { moving: 0 })).toThrow('No worker is seen with more than one firm');
  await refusal({}, { ...data, y: data.y.map(() => 0.1) }).toThrow('is constant');
  await refusal({ formula: 'ability ~ 1 | worker + firm' }).toThrow('exactly');
  await refusal({ sample: 'year > 99' }).toThrow('rows is left');
});
