import { createRandom } from '@compute/numerics/random';
import { Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { denseJackknife, denseModel, indices } from '../../support/dense';
import { denseLikelihood, devianceOf, drawOutcome } from '../../support/dense-likelihood';
import { estimate, expectClose, termOf, warningOf } from '../../support/estimate';
import { filterRows } from '../../support/panel';

const FAMILIES = ['poisson', 'logit', 'probit'];

/** Simulated: `g` is the cluster, and `t` and `s` cross it. */
function simulated(family, seed, sizes = [14, 18, 12, 20, 16, 15]) {
  const random = createRandom(seed);
  const g = sizes.flatMap((size, cluster) => Array(size).fill(cluster));
  const shocks = sizes.map(() => 0.3 * random.normal());
  const [x, z, o] = [1, 1, 0.3].map((spread) => g.map(() => spread * random.normal()));
  const y = g.map((cluster, i) => drawOutcome(family, shocks[cluster] + 0.4 * x[i] + o[i], random));
  const [t, s] = [3, 2].map((count) => g.map(() => random.integer(count)));
  return { y, x, z, o, g, t, s, w: g.map(() => 0.5 + 2 * random.uniform()) };
}

const specOf = ({ family, effects = [], offset, weights }) => ({
  estimator: family,
  formula: `y ~ x + z${effects.length > 0 ? ` | ${effects.join(' + ')}` : ''}`,
  cluster: ['g'],
  offset,
  weights,
});

const SHAPES = [
  {},
  { effects: ['g'], weights: 'w' },
  { effects: ['t'], offset: 'o' },
  { effects: ['g', 't'], offset: 'o', weights: 'w' },
  { effects: ['g', 't', 's'] },
];

describe.each(FAMILIES)('%s', (family) => {
  test.each(SHAPES)('follows the definitions with %j', async (shape) => {
    const data = simulated(family, 3);
    const model = { family, regressors: ['x', 'z'], ...shape };
    const { index, z, v, offset } = denseLikelihood(data, model);
    const working = denseModel({ ...data, y: z, v }, { ...model, cluster: 'g', weights: 'v' });
    const result = await estimate(data, specOf(model));

    denseJackknife(working).coefficients.forEach((expected, j) => {
      for (const key of ['estimate', 'se', 'df', 'scale'])
        expectClose(result.coefficients[j][key], expected[key]);
    });
    expectClose(result.fit.deviance, devianceOf(data, model, index));
    const leftOut = (errors) => z.map((value, i) => value + offset[i] - errors[i] / Math.sqrt(v[i]));
    const byCluster = working.groups.flatMap((rows) =>
      working.deletedResidual(rows, working.refitWithout(rows)).to1DArray(),
    );
    expectClose(result.fit.ccv, devianceOf(data, model, leftOut(byCluster)));
    const byRow = working.residuals.to1DArray().map((residual, i) => residual / working.m.get(i, i));
    expectClose(result.fit.cv, devianceOf(data, model, leftOut(byRow)));

    const [classical] = (await estimate(data, { ...specOf(model), se: 'iid' })).coefficients;
    const meanWeight = Matrix.rowVector(data[shape.weights] ?? [1]).mean();
    expectClose(classical.se, Math.sqrt(working.q.get(0, 0) * meanWeight));
    expectClose((classical.upper - classical.estimate) / classical.se, 1.959963985);
    expect(classical.df).toBeNull();
  });

  test.each([
    ['g[o] + t', 'factor(g) * o + factor(t)'],
    ['g + t[o]', 'factor(g) + factor(t) * o'],
    ['s[[o]]', 'factor(s):o'],
  ])('absorbs %s as it would fit %s', async (effects, terms) => {
    const data = simulated(family, 3, [40, 50, 45, 55]);
    // A level whose outcomes are all zero stays where it has slopes alone.
    data.s = data.s.map((level, i) => (data.y[i] === 0 && i % 9 === 0 ? 2 : level));
    const spec = { estimator: family, cluster: ['g'], se: 'cr0', weights: 'w' };
    const absorbed = await estimate(data, { ...spec, formula: `y ~ x | ${effects}` });
    const written = await estimate(data, { ...spec, formula: `y ~ x + ${terms}` });
    expect(absorbed.n).toBe(data.y.length);
    for (const key of ['estimate', 'se']) expectClose(termOf(absorbed, 'x')[key], termOf(written, 'x')[key]);
    expectClose(absorbed.fit.deviance, written.fit.deviance);
  });

  test('measures its pseudo-R² against a constant and the offset', async () => {
    const data = simulated(family, 4);
    const spec = specOf({ family, offset: 'o', weights: 'w' });
    const [full, empty] = [await estimate(data, spec), await estimate(data, { ...spec, formula: 'y ~ 1' })];
    expectClose(full.fit.pseudoR2, 1 - full.fit.logLikelihood / empty.fit.logLikelihood);
    expectClose(
      2 * (full.fit.logLikelihood - empty.fit.logLikelihood),
      empty.fit.deviance - full.fit.deviance,
    );
  });

  test('does not depend on units, origins or the order of the rows', async () => {
    const data = simulated(family, 5);
    const spec = specOf({ family, effects: ['g', 't'], offset: 'o', weights: 'w' });
    const order = createRandom(1).shuffle(indices(data.y.length));
    const changed = {
      ...data,
      x: data.x.map((value) => 1e9 * value),
      z: data.z.map((value) => value + 1e6),
      o: data.o.map((value) => value + 40),
      w: data.w.map((value) => 1e-7 * value),
      y: data.y.map((value) => (family === 'poisson' ? 1e9 * value : value)),
    };
    const shuffled = Object.fromEntries(
      Object.entries(changed).map(([name, values]) => [name, order.map((row) => values[row])]),
    );
    const [before, after] = [await estimate(data, spec), await estimate(shuffled, spec)];
    for (const term of ['x', 'z'])
      expectClose(termOf(after, term).statistic, termOf(before, term).statistic, 1e-6);
  });

  // The manual gives these figures.
  test('has a linearised jackknife near that of fully iterated refits', async () => {
    const sizes = indices(20).map((cluster) => 20 + 6 * cluster);
    const gaps = [];
    for (let seed = 1; seed <= 5; seed++) {
      const data = simulated(family, seed, sizes);
      data.z = data.g.map((cluster, i) => Number(cluster % 5 === 0 && data.t[i] > 0));
      const spec = specOf({ family, effects: ['g', 't'] });
      const whole = await estimate(data, spec);
      const squares = { x: 0, z: 0 };
      for (const cluster of indices(sizes.length)) {
        const refit = await estimate(data, { ...spec, se: 'cr0', sample: `g != ${cluster}` });
        for (const term in squares)
          squares[term] += (termOf(refit, term).estimate - termOf(whole, term).estimate) ** 2;
      }
      gaps.push(
        Object.keys(squares).map((term) => Math.abs(termOf(whole, term).se / Math.sqrt(squares[term]) - 1)),
      );
    }
    const [continuous, treatment] = new Matrix(gaps).max('column');
    expect(continuous).toBeLessThan(0.02);
    expect(treatment).toBeLessThan(0.03);
  });
});

test('a Poisson log-likelihood is the sum of the log probabilities', async () => {
  const y = [0, 1, 2, 300, 5, 4];
  const logFactorial = (count) => indices(count).reduce((sum, each) => sum + Math.log(each + 1), 0);
  const { fit } = await estimate({ y }, { estimator: 'poisson', formula: 'y ~ 1' });
  expectClose(
    fit.logLikelihood,
    y.reduce((sum, count) => sum + count * Math.log(52) - 52 - logFactorial(count), 0),
  );
});

test('Poisson converges where a dummy multiplies the mean by a billion', async () => {
  const data = simulated('poisson', 6);
  const plain = await estimate(
    { ...data, y: data.y.map((y) => y + 1) },
    { estimator: 'poisson', formula: 'y ~ s' },
  );
  const y = data.y.map((count, i) => (count + 1) * (data.s[i] ? 1e9 : 1));
  const steep = await estimate({ ...data, y }, { estimator: 'poisson', formula: 'y ~ s' });
  expectClose(termOf(steep, 's').estimate, termOf(plain, 's').estimate + Math.log(1e9));
});

test('a binary model with few rows in a level warns of the bias, and Poisson does not', async () => {
  const spec = (family) => specOf({ family, effects: ['g'] });
  const data = simulated('logit', 3);
  expect(warningOf(await estimate(data, spec('logit')), 'incidental-parameters').message).toContain(
    'about 16 rows',
  );
  expect(warningOf(await estimate(data, spec('poisson')), 'incidental-parameters')).toBeUndefined();
  const long = simulated('logit', 3, [30, 30, 30]);
  expect(warningOf(await estimate(long, spec('logit')), 'incidental-parameters')).toBeUndefined();
});

test('bad input is refused with its cause', async () => {
  const data = simulated('poisson', 3);
  const refusal = (changes, rows = data) =>
    expect(estimate(rows, { ...specOf({ family: 'poisson' }), ...changes })).rejects;
  await refusal({ estimator: 'logit' }).toThrow(
    /logit model needs an outcome of 0 or 1, but y is \d+ in row \d+/,
  );
  await refusal({ formula: 'x ~ z' }).toThrow(/never negative, but x is -/);
  await refusal(
    {},
    filterRows(data, (row) => data.y[row] === 0),
  ).toThrow('y is 0 in every row');
  await refusal({ formula: 'y ~ 1 | x ~ z' }).toThrow('take no instruments');
  await refusal({ offset: '"a"' }).toThrow('is text');
  await refusal({ se: 'cr2' }).toThrow('not defined for');
  await refusal({ formula: 'exp(x) ~ x' }).toThrow('exactly');
  await refusal({ formula: 'y ~ x - 1', offset: '1000 + z' }).toThrow('did not reach a maximum');
});
