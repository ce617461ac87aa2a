import { saveVariables } from '@compute/methods/framework/save';
import { serialRuntime } from '@compute/numerics/runtime';
import { buildRegressionTable } from '@compute/publish/tables/regression';
import { FAMILIES } from '@compute/methods/likelihood/maximum/families';
import { coverageNote } from '@shared/predictions';
import { describe, expect, test } from 'vitest';
import { datasetOf } from '../../support/dataset';
import { estimate, expectClose, termOf, warningOf } from '../../support/estimate';
import { simulatedOutcomes } from './simulated-outcomes';

const data = simulatedOutcomes();
const ROWS = [...data.x.keys()];
const ESTIMATORS = ['poisson', 'logit', 'probit'];
const outcomeOf = (estimator) => (estimator === 'poisson' ? 'count' : 'any');
const modelOf = (estimator, terms, rest = {}) => ({
  estimator,
  formula: `${outcomeOf(estimator)} ~ ${terms}`,
  cluster: ['c'],
  ...rest,
});
const effectsOf = (...variables) => ({ marginalEffects: variables.map((variable) => ({ variable })) });
const rowsOf = ({ marginalEffects }) => marginalEffects.flatMap(({ rows }) => rows);
const mean = (valueOf, rows = ROWS) =>
  rows.reduce((sum, i) => sum + data.w[i] * valueOf(i), 0) / rows.reduce((sum, i) => sum + data.w[i], 0);

async function saved(spec, save, from = data) {
  const { columns } = await saveVariables(datasetOf(from), spec, save, serialRuntime);
  return Object.fromEntries(columns.map(({ name, values }) => [name, [...values]]));
}

/**
 * Estimates and standard errors from marginaleffects 0.32.0, for glm() with offset(log(pop)) and weights, given
 * fixest's clustered variance and wts = "w": avg_slopes() of x, d, g, pop, z and z by d, then avg_predictions().
 */
// prettier-ignore
const RECORDED = {
  poisson: [
    [0.6035673, 0.14700284],
    [1.623134, 0.54202654],
    [0.03876238, 0.6457211], [0.43881531, 0.80283747],
    [0.89354573, 0.18628678],
    [0.43120848, 0.1516343],
    [0.065895315, 0.23933701], [0.95970722, 0.3192252],
    [1.3848702, 0.21330627], [1.6523166, 0.39036251],
  ],
  logit: [
    [0.1454535, 0.031820547],
    [0.13482686, 0.062785432],
    [0.18615996, 0.078684352], [0.21596946, 0.065503972],
    [-0.021620049, 0.037551021],
    [0.015557027, 0.030804369],
    [-0.0012275604, 0.045536742], [0.039839297, 0.039931894],
    [0.31604254, 0.043562519], [0.68290737, 0.081751465],
  ],
  probit: [
    [0.14593466, 0.031605273],
    [0.13456466, 0.06224502],
    [0.18512766, 0.078313751], [0.21498694, 0.065901765],
    [-0.024257319, 0.037939945],
    [0.014703062, 0.030787876],
    [-0.0011778636, 0.045743357], [0.037678006, 0.039451794],
    [0.31789617, 0.041645762], [0.68432093, 0.083101538],
  ],
};
/** The same for feglm() with the effects of id and year: d, x and z. */
const ABSORBED = {
  poisson: [2.2016947, 0.90601374, 0.67766664],
  logit: [0.15546998, 0.14675936, 0.01399192],
  probit: [0.15968441, 0.14770805, 0.011981913],
};

describe.each(ESTIMATORS)('%s', (estimator) => {
  test('effects and predictions are those of R’s marginaleffects', async () => {
    const result = await estimate(
      data,
      modelOf(estimator, 'x + I(x^2) + d*z + g + log(pop)', {
        offset: 'log(pop)',
        weights: 'w',
        se: 'cr1',
        marginalEffects: [...effectsOf('x', 'd', 'g', 'pop').marginalEffects, { variable: 'z', by: 'd' }],
        predictions: [{ variable: 'x', at: [-1, 2] }],
      }),
    );
    const rows = [...rowsOf(result), ...result.predictions[0].rows];
    expect(rows).toHaveLength(RECORDED[estimator].length);
    RECORDED[estimator].forEach(([value, se], at) => {
      expectClose(rows[at].estimate, value, 1e-6);
      expectClose(rows[at].se, se, 1e-5);
    });
  });

  test('with absorbed effects the estimates are R’s, and only Poisson has standard errors', async () => {
    const spec = modelOf(estimator, 'x + d*z | id + year', {
      ...effectsOf('d', 'x', 'z'),
      predictions: [{ variable: 'd' }],
    });
    const result = await estimate(data, spec);
    const [prediction] = result.predictions;
    rowsOf(result).forEach((row, at) => expectClose(row.estimate, ABSORBED[estimator][at], 1e-6));
    expectClose(prediction.rows[1].estimate - prediction.rows[0].estimate, ABSORBED[estimator][0], 1e-6);
    const lacks = estimator !== 'poisson';
    for (const { se, lower, simultaneous } of [...rowsOf(result), ...prediction.rows])
      expect([se, lower, simultaneous.upper].map((value) => value === null)).toEqual([lacks, lacks, lacks]);
    const { notes } = buildRegressionTable({ models: ['m'] }, [{ ...result, name: 'm', spec }]);
    for (const text of [notes.join(' '), coverageNote(prediction)])
      expect(text).toMatch(lacks ? /no standard errors, since/ : /total in each level/);
  });

  test('a dummy has one effect however it is written', async () => {
    const forms = [
      ['d*z', 'd'],
      ['d + z + I(d*z)', 'd'],
      ['factor(d)*z', 'd'],
      ['I(d > 0)*z', 'I(d > 0)'],
    ];
    const found = [];
    for (const [terms, variable] of forms)
      found.push(...rowsOf(await estimate(data, modelOf(estimator, terms, effectsOf(variable)))));
    expect(found).toHaveLength(forms.length);
    for (const row of found) for (const key of ['estimate', 'se', 'df']) expectClose(row[key], found[0][key]);
  });

  test('intervals of predictions stay within the outcome’s range', async () => {
    const predictions = [{ variable: 'x', at: [-9, 0, 9] }];
    const { rows } = (await estimate(data, modelOf(estimator, 'x', { predictions }))).predictions[0];
    const { link } = FAMILIES[estimator];
    expect(rows[0].estimate - 2 * rows[0].se).toBeLessThan(0);
    for (const { estimate: value, lower, upper, simultaneous } of rows) {
      const ends = [0, simultaneous.lower, lower, value, upper, simultaneous.upper];
      expect(ends).toEqual(ends.toSorted((a, b) => a - b));
      expect(simultaneous.upper).toBeLessThanOrEqual(estimator === 'poisson' ? Infinity : 1);
      expectClose(link(upper) - link(value), link(value) - link(lower), 1e-5);
    }
  });

  test('saved variables add up, and the left-out predictions have the CCV as their deviance', async () => {
    const spec = modelOf(estimator, 'x + d | id + year', { offset: 'log(pop)', weights: 'w' });
    const save = { fitted: 'mu', residual: 'e', leftOut: 'out', effects: { id: 'a', year: 'b' } };
    const [result, { mu, e, out, a, b }] = [await estimate(data, spec), await saved(spec, save)];
    const { link, deviance } = FAMILIES[estimator];
    const y = data[outcomeOf(estimator)];
    const [bx, bd] = result.coefficients.map((row) => row.estimate);
    for (const i of ROWS) {
      expectClose(link(mu[i]), bx * data.x[i] + bd * data.d[i] + a[i] + b[i] + Math.log(data.pop[i]), 1e-5);
      expectClose(mu[i] + e[i], y[i]);
    }
    expectClose(
      mean((i) => b[i]),
      0,
    );
    expectClose(
      ROWS.reduce((sum, i) => sum + data.w[i] * deviance(y[i], link(out[i])), 0),
      result.fit.ccv,
    );
  });
});

test('with absorbed effects, a plain Poisson effect is the coefficient times the mean outcome', async () => {
  const result = await estimate(
    data,
    modelOf('poisson', 'x + d | id + year', { weights: 'w', ...effectsOf('x') }),
  );
  const [[effect], coefficient] = [rowsOf(result), termOf(result, 'x')];
  for (const key of ['estimate', 'se', 'lower'])
    expectClose(effect[key], coefficient[key] * mean((i) => data.count[i]));
  for (const key of ['df', 'p']) expectClose(effect[key], coefficient[key]);
});

test('any other has the variance of its gradient, with the effects refitted at each β', async () => {
  const marginalEffects = [{ variable: 'd', by: 'g' }];
  const spec = modelOf('poisson', 'x + d | id', { weights: 'w', marginalEffects });
  const result = await estimate(data, spec);
  const inside = ROWS.filter((i) => data.g[i] === 'a');
  function effectAt(bx, bd) {
    const rate = (i, d = data.d[i]) => Math.exp(bx * data.x[i] + bd * d);
    const levelOf = (i) => ROWS.filter((j) => data.id[j] === data.id[i]);
    const scale = (i) => mean((j) => data.count[j], levelOf(i)) / mean(rate, levelOf(i));
    return mean((i) => scale(i) * (rate(i, 1) - rate(i, 0)), inside);
  }
  const [bx, bd] = result.coefficients.map((row) => row.estimate);
  const slope = (dx, dd) => (effectAt(bx + dx, bd + dd) - effectAt(bx - dx, bd - dd)) / 2e-5;
  const combinations = [{ name: 'gradient', weights: { x: slope(1e-5, 0), d: slope(0, 1e-5) } }];
  const [expected] = (await estimate(data, { ...spec, combinations })).combinations;
  const row = rowsOf(result).find(({ group }) => group === 'a');
  expectClose(row.estimate, effectAt(bx, bd));
  for (const key of ['se', 'df', 'scale']) expectClose(row[key], expected[key], 1e-6);
});

test.each([
  ['x', 'pop', 'log(pop)', /No term of the model changes with it/],
  ['x + rare', 'rare', undefined, /needs the omitted rare/],
  ['x + g*factor(half)', 'g', undefined, /needs the omitted/],
  ['x | id', 'id', undefined, /fixed effect absorbs/],
])('%s has no effect of %s, and says why', async (terms, variable, offset, reason) => {
  const half = ROWS.map((i) => i % 2);
  const rare = ROWS.map((i) => Number(i < 20 && data.count[i] === 0));
  const count = ROWS.map((i) => (data.g[i] === 'c' && half[i] ? 0 : data.count[i]));
  const spec = modelOf('poisson', terms, {
    offset,
    ...effectsOf(variable),
    predictions: [{ variable, ...(variable === 'rare' && { at: [1] }) }],
  });
  const result = await estimate({ ...data, rare, half, count }, spec);
  expect(rowsOf(result).at(-1).estimate).toBeNull();
  expect(result.predictions[0].rows.at(-1).estimate).toBeNull();
  for (const code of ['marginal-effect', 'prediction'])
    expect(warningOf(result, code).message).toMatch(reason);
});

test('rows that are predicted perfectly are said to be left out of the averages, and have no saved values', async () => {
  const own = { ...data, any: data.any.map((value, i) => (data.id[i] === 0 ? 1 : value)) };
  const spec = modelOf('logit', 'x | id', effectsOf('x'));
  expect((await estimate(own, spec)).marginalEffects[0].notes.join(' ')).toMatch(/leave out the 10 rows/);
  const { mu } = await saved(spec, { fitted: 'mu' }, own);
  expect(mu.map(Number.isNaN)).toEqual(data.id.map((id) => id === 0));
});
