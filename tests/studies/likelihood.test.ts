// The studies of Poisson, logit and probit, against reweighted least squares on dense matrices and against the models alone.
import { estimateModel } from '@compute/methods/framework/estimate';
import { criticalValue } from '@compute/numerics/distributions';
import { createRandom } from '@compute/numerics/random';
import { serialRuntime } from '@compute/numerics/runtime';
import { bestModel, compareModels } from '@compute/studies/compare/compare';
import { runDiagnostics } from '@compute/studies/diagnostics/run';
import { sharedCluster } from '@compute/studies/family/members';
import { STUDIES } from '@compute/studies/list';
import { runRobustness } from '@compute/studies/robustness/run';
import { searchModels } from '@compute/studies/search/run';
import { check } from '@compute/studies/simulation/check/index';
import { runSubgroups } from '@compute/studies/subgroups/run';
import erfc from '@stdlib/math-base-special-erfc';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { datasetOf } from '../support/dataset';
import { indices, total } from '../support/dense';
import { estimate, expectClose, termOf } from '../support/estimate';

const ROWS = indices(180);
const random = createRandom(7);
const normals = () => ROWS.map(() => random.normal());
const [x, a, b] = [normals(), normals(), normals()];
const g = ROWS.map((i) => Math.floor(9 * (i / ROWS.length) ** 1.3));
const latent = ROWS.map((i) => 0.5 * x[i] + 0.5 * a[i] + random.normal());
/** The outcomes are 0 wherever `kind` is rare, and wherever `t` is 4. */
const kind = ROWS.map((i) => (i % 23 === 5 ? 'rare' : i % 2 ? 'p' : 'q'));
const t = ROWS.map((i) => (i % 31 === 3 ? 4 : i % 4));
const unlessZero = (value, i) => (kind[i] === 'rare' || t[i] === 4 ? 0 : value);
const DATA = {
  g,
  t,
  x,
  a,
  kind,
  b: b.map((value, i) => (i % 17 === 0 ? null : value)),
  h: ROWS.map((i) => (i * 7) % 11),
  w: ROWS.map((i) => 1 + (i % 3)),
  o: ROWS.map((i) => 0.1 * (i % 5)),
  // A measurement that separates, so that no category names its rows.
  dose: ROWS.map((i) => (kind[i] === 'rare' ? 1.5 + i / 1000 : 0.5)),
  wild: a.map((value, i) => (i === 0 ? 1e6 : value)),
  count: latent.map((value) => Math.floor(Math.exp(0.6 * value + 0.4))).map(unlessZero),
  yes: latent.map((value) => Number(value > 0)).map(unlessZero),
};
const dataset = datasetOf(DATA);

const logistic = (index) => 1 / (1 + Math.exp(-index));
const binary = {
  y: 'yes',
  variance: (mu) => mu * (1 - mu),
  deviance: (y, mu) => -2 * Math.log(y ? mu : 1 - mu),
};
const FAMILIES = {
  poisson: {
    y: 'count',
    mean: Math.exp,
    slope: Math.exp,
    variance: (mu) => mu,
    deviance: (y, mu) => 2 * ((y && y * Math.log(y / mu)) - y + mu),
  },
  logit: { ...binary, mean: logistic, slope: (index) => logistic(index) * logistic(-index) },
  probit: {
    ...binary,
    mean: (index) => erfc(-index / Math.SQRT2) / 2,
    slope: (index) => Math.exp(-(index ** 2) / 2) / Math.sqrt(2 * Math.PI),
  },
};

const modelOf = (estimator, terms, more = {}) => ({
  formula: `${FAMILIES[estimator].y} ~ ${terms}`,
  estimator,
  cluster: ['g'],
  ...more,
});

/** `y ~ x + a | h`, with h as dummies after the two slopes, weights w and offset o. */
function denseFit({ y, mean, slope, variance }) {
  const design = ROWS.map((i) => [x[i], a[i], ...indices(11).map((level) => Number(DATA.h[i] === level))]);
  const indexAt = (beta, i) => DATA.o[i] + total(design[i].map((value, j) => value * beta[j]));
  /** One step of reweighted least squares from `beta`, on these rows. */
  function step(beta, rows) {
    const etas = rows.map((i) => indexAt(beta, i));
    const roots = etas.map((eta, at) => slope(eta) * Math.sqrt(DATA.w[rows[at]] / variance(mean(eta))));
    const z = rows.map((i, at) => etas[at] - DATA.o[i] + (DATA[y][i] - mean(etas[at])) / slope(etas[at]));
    const scaled = new Matrix(rows.map((i) => design[i])).mulColumnVector(roots);
    const weights = inverse(scaled.transpose().mmul(scaled)).mmul(scaled.transpose());
    const next = weights.mmul(Matrix.columnVector(z).mulColumnVector(roots)).to1DArray();
    return { next, scaled, weights };
  }
  const beta = indices(30).reduce((last) => step(last, ROWS).next, Array(13).fill(0));
  return { beta, step, indexAt };
}

describe.each(Object.keys(FAMILIES))('%s', (estimator) => {
  const family = FAMILIES[estimator];
  const spec = modelOf(estimator, 'x + a | h', { weights: 'w', offset: 'o' });

  test('the diagnostics are those of one dense step without each cluster', async () => {
    const { clusters, residuals } = await runDiagnostics(dataset, spec, { term: 'a' }, serialRuntime);
    const { beta, step, indexAt } = denseFit(family);
    const { scaled, weights } = step(beta, ROWS);
    const members = indices(9).map((id) => ROWS.filter((i) => g[i] === id));
    const steps = members.map(
      (rows) =>
        step(
          beta,
          ROWS.filter((i) => !rows.includes(i)),
        ).next,
    );
    const losses = members.map((rows, id) =>
      total(
        rows.map((i) => DATA.w[i] * family.deviance(DATA[family.y][i], family.mean(indexAt(steps[id], i)))),
      ),
    );
    const squares = weights.getRow(1).map((weight) => weight ** 2);
    const hat = scaled.mmul(weights).diag();
    const levelWeights = indices(11).map((level) => scaled.getColumn(2 + level).map((root) => root ** 2));
    const inEffects = ROWS.map((i) => levelWeights[DATA.h[i]][i] / total(levelWeights[DATA.h[i]]));

    expect(clusters.oneStep).toBe(true);
    expectClose(clusters.followed.estimate, beta[1]);
    members.forEach((rows, id) => {
      const listed = clusters.listed[id];
      expect(listed.size).toBe(rows.length);
      expectClose(listed.estimateWithout, steps[id][1], 1e-6);
      expectClose(listed.ccvShare, losses[id] / total(losses), 1e-6);
      expectClose(listed.partialLeverage, total(rows.map((i) => squares[i])) / total(squares), 1e-6);
      expectClose(listed.leverage, total(rows.map((i) => hat[i] - inEffects[i])), 1e-6);
    });
    expect(residuals.points).toHaveLength(ROWS.length);
    for (const { row, fitted, residual } of residuals.points) {
      const index = indexAt(beta, row - 1);
      const [mu, y] = [family.mean(index), DATA[family.y][row - 1]];
      expectClose(fitted, estimator === 'poisson' ? index : mu, 1e-6);
      expectClose(residual, (y - mu) / (estimator === 'poisson' ? Math.sqrt(mu) : 1), 1e-6);
    }
    const table = STUDIES.diagnostics.table({ clusters, residuals, notes: [] }, 'A');
    expect(table.header[0].cells.map(({ text }) => text)).toContain('One step without');
  });

  test('Robustness has the kinds of these models, each as the model gives it', async () => {
    const options = { term: 'a', clusters: [['h'], ['g', 'h']] };
    const { groups } = await runRobustness(dataset, spec, options, serialRuntime);
    expect(groups.map(({ rows }) => rows.map(({ method }) => method).join())).toEqual([
      'jackknife,cr3,cr1,cr0',
      'jackknife,cr3,cr1,cr0',
      'jackknife,cr1,cr0',
      'hc1,iid',
    ]);
    for (const { clusterBy: cluster, rows } of groups) {
      for (const { method: se, ...row } of rows) {
        const own = termOf(await estimate(DATA, { ...spec, cluster, se }), 'a');
        for (const key of ['estimate', 'se', 'p']) expectClose(row[key], own[key], 1e-6);
      }
    }
  });

  test.each(['nested', 'subsets', 'forward'])(
    'each model of a %s search is what it gives alone on the common rows',
    async (method) => {
      const base = modelOf(estimator, 'x', { weights: 'w', offset: 'o' });
      const search = await searchModels(
        dataset,
        base,
        { method, candidates: ['a', 'b', 'kind'] },
        serialRuntime,
      );
      expect(search).toMatchObject({ average: null, deviance: true, sample: 'complete(b) & kind != "rare"' });
      expect(search.n).toBe(ROWS.filter((i) => DATA.b[i] !== null && kind[i] !== 'rare').length);
      if (method !== 'forward') expect(search.models).toHaveLength(method === 'nested' ? 4 : 8);
      expect(search.models[0].added).toContain('a');
      const alone = await compare(
        search.models.map(({ formula }) => ({ ...base, formula, sample: search.sample })),
      );
      expect(alone.groups).toHaveLength(1);
      alone.groups[0].models.forEach((model, place) => {
        const found = search.models[place];
        expect([model.id, model.n, model.parameters]).toEqual([String(place), search.n, found.parameters]);
        for (const key of place ? ['ccv', 'cv', 'differenceSe'] : ['ccv', 'cv'])
          expectClose(found[key], model[key]);
      });
      const table = STUDIES.search.table(search, 'A');
      expect([table.sections.length, table.header[0].cells.at(-1).text]).toEqual([1, 'Std. error']);
    },
  );

  test('subgroups are fits of their own, with a band under the normal distribution too', async () => {
    const plain = modelOf(estimator, 'x', { se: 'iid', cluster: [] });
    const { rows } = await runSubgroups(dataset, plain, { by: 'w', term: 'x' }, serialRuntime);
    expect(rows).toHaveLength(4);
    for (const row of rows.slice(1)) {
      const own = termOf(await estimate(DATA, { ...plain, sample: `w == ${row.group}` }), 'x');
      expectClose(row.estimate, own.estimate);
      expectClose(row.simultaneous.upper, own.estimate + criticalValue(0.95 ** (1 / 3), Infinity) * own.se);
    }
    const effects = await runSubgroups(dataset, plain, { by: 'w', effect: 'x' }, serialRuntime);
    const alone = await estimate(DATA, { ...plain, sample: 'w == 3', marginalEffects: [{ variable: 'x' }] });
    for (const key of ['estimate', 'se'])
      expectClose(effects.rows[3][key], alone.marginalEffects[0].rows[0][key]);
  });

  test('what would fit least squares refuses', async () => {
    for (const scheme of ['outcomes', 'placebo'])
      await expect(check.prepare({ scheme }, { dataset, spec }, serialRuntime)).rejects.toThrow(
        /simulates least-squares models/,
      );
    expect(() => sharedCluster([{ ...spec, name: 'A' }])).toThrow(/Use Holm/);
  });
});

async function compare(specs, data = dataset) {
  const entries = [];
  for (const [place, model] of specs.entries()) {
    const spec = { ...model, name: `(${place + 1})` };
    const estimation = await estimateModel(data, spec, serialRuntime, { allowSlow: true });
    entries.push({ id: String(place), spec, estimation });
  }
  return compareModels(entries);
}

describe('Compare', () => {
  test('ranks only the models of one estimator together', async () => {
    const linear = { formula: 'yes ~ x', cluster: ['g'] };
    const found = await compare([
      modelOf('logit', 'x'),
      modelOf('logit', 'x + a'),
      modelOf('probit', 'x'),
      linear,
    ]);
    expect(
      found.groups.map(({ models, deviance }) => [models.map(({ name }) => name).join(), deviance]),
    ).toEqual([
      ['(2),(1)', true],
      ['(3)', true],
      ['(4)', undefined],
    ]);
    expect(found.differences).toEqual([
      {
        aspect: 'estimator',
        message: expect.stringContaining('Logit in (1) and (2); Probit in (3); Least squares in (4)'),
      },
    ]);
    expect(bestModel(found)).toBeNull();
  });

  test.each([
    ['kind', 'kind != "rare"'],
    ['factor(t) + b', 't != 4 & complete(b)'],
    ['I(t > 3)', 'I(t > 3) != 1'],
  ])('the common sample leaves out the rows that %s separates', async (terms, sample) => {
    const models = [modelOf('poisson', 'x'), modelOf('poisson', `x + ${terms}`)];
    expect((await compare(models)).commonSample.sample).toBe(sample);
    expect(bestModel(await compare(models.map((model) => ({ ...model, sample }))))).not.toBeNull();
  });

  test.each([
    ['x + dose', /cannot help, because \(2\) drops 8 rows where the outcome is predicted perfectly/],
    ['x | t', /cannot help, because \(2\) drops 6 rows in levels of a fixed effect where/],
  ])('says why no common sample serves %s', async (terms, remark) => {
    const found = await compare([modelOf('logit', 'x'), modelOf('logit', terms)]);
    expect(found.commonSample).toBeUndefined();
    expect(found.differences[0].message).toMatch(remark);
  });
});

describe('a search', () => {
  const base = modelOf('poisson', 'x | g');

  test('refuses a candidate whose separated rows no condition names', async () => {
    await expect(searchModels(dataset, base, { candidates: ['dose'] }, serialRuntime)).rejects.toThrow(
      /With dose, the model predicts the outcome perfectly in some rows and keeps 172 of 180 rows/,
    );
  });

  test('leaves out a model whose deviance overflows, and so does Compare', async () => {
    const data = datasetOf({ ...DATA, count: DATA.count.with(0, 3) });
    const plain = modelOf('poisson', 'x');
    const { models, notes } = await searchModels(data, plain, { candidates: ['wild', 'h'] }, serialRuntime);
    expect(models.flatMap(({ added }) => added)).toEqual(['h']);
    expect(notes.at(-1)).toMatch(/^Not ranked: wild and wild \+ h\. .* too large to compute/);
    const { unranked } = await compare([plain, modelOf('poisson', 'x + wild')], data);
    expect(unranked).toMatchObject([
      { name: '(2)', reason: expect.stringContaining('too large to compute') },
    ]);
  });

  test('reports its progress, and stops when it is cancelled', async () => {
    const fractions = new Set();
    const report = ({ stage, fraction }) => {
      if (stage === 'Fitting each model') fractions.add(fraction);
      if (fractions.size === 3) throw new Error('cancelled');
    };
    const options = { method: 'degree', candidates: ['a'], degree: 4 };
    await expect(searchModels(dataset, base, options, { ...serialRuntime, report })).rejects.toThrow(
      'cancelled',
    );
    expect([...fractions]).toEqual([0, 0.25, 0.5]);
  });
});
