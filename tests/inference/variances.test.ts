import { buildDesign } from '@compute/model/design/design';
import { FitContext } from '@compute/inference/context';
import { leaveOutMeat } from '@compute/inference/variances/leave-out';
import { sandwich } from '@compute/numerics/linalg/products';
import { createRandom } from '@compute/numerics/random';
import { fitLeastSquares } from '@compute/regression/least-squares';
import { serialRuntime } from '@compute/numerics/runtime';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { datasetOf } from '../support/dataset';
import { denseJackknife, denseModel, denseRank, indices, spectral, total } from '../support/dense';
import { estimate, expectClose, termOf, warningOf } from '../support/estimate';
import { simulatedPanel } from '../support/panel';

const data = simulatedPanel(21, { clusters: 8, units: 3 });

/** Σ over the groups of (the estimator's weights on the group × a)(the same × b)'. */
function sandwichOf({ full, terms }, groups, a, b = a) {
  const score = (rows, values) => full.selection(terms, rows).mmul(values(rows));
  return groups.reduce(
    (sum, rows) => sum.add(score(rows, a).mmul(score(rows, b).transpose())),
    Matrix.zeros(terms.length, terms.length),
  );
}

const part = (vector) => (rows) => vector.selection(rows, [0]);
const groupsOf = (key) => [...Map.groupBy(indices(data.y.length), key).values()];

function expectDenseCr2({ coefficients }, { n, groups, terms, m, full, y }) {
  const roots = groups.map((own) =>
    spectral(m.selection(own, own), (value) => value ** -0.5).mmul(m.selection(own, indices(n))),
  );
  for (const j of terms) {
    const w = new Matrix(groups.map((own, g) => full.selection([j], own).mmul(roots[g]).getRow(0)));
    const l = w.mmul(w.transpose());
    expectClose(coefficients[j].se, w.mmul(y).norm());
    expectClose(coefficients[j].df, l.trace() ** 2 / l.norm() ** 2);
  }
}

test.each([[[]], [['unit']], [['year']], [['unit', 'year']]])(
  'cr2 equals its dense definition in clusters smaller than the design is wide, with the effects %j',
  async (effects) => {
    const panel = simulatedPanel(4, { clusters: 8, units: 5, years: 3 });
    const random = createRandom(4);
    const extra = Object.fromEntries(indices(7).map((j) => [`v${j}`, panel.y.map(() => random.normal())]));
    const wide = { ...panel, ...extra, lonely: panel.x.map((x, i) => (panel.unit[i] === 7 ? x : 0)) };
    const regressors = ['x', 'lonely', ...Object.keys(extra)];
    const formula = `y ~ ${regressors.join(' + ')}${effects.length > 0 ? ` | ${effects.join(' + ')}` : ''}`;
    expectDenseCr2(
      await estimate(wide, { formula, cluster: ['unit'], weights: 'w', se: 'cr2' }),
      denseModel(wide, { regressors, effects, cluster: 'unit', weights: 'w' }),
    );
  },
);

describe.each([[[]], [['unit']], [['year']], [['unit', 'year']], [['unit', 'team', 'year', 'sector']]])(
  'with weights and the effects %j',
  (effects) => {
    const dense = denseModel(data, {
      regressors: ['x', 'z', 'treated'],
      effects,
      cluster: 'cluster',
      weights: 'w',
    });
    const { n, groups, terms, m, residuals, q } = dense;
    const formula = `y ~ x + z + treated${effects.length > 0 ? ` | ${effects.join(' + ')}` : ''}`;
    const parameters = (names) =>
      terms.length + Math.max(Math.min(1, effects.length), denseRank(data, names));
    const crossing = effects.filter((name) => ['year', 'sector'].includes(name));
    const rows = indices(n).map((row) => [row]);
    const byLeverage = (power) =>
      sandwichOf(dense, rows, ([i]) => new Matrix([[residuals.get(i, 0) / m.get(i, i) ** power]]));
    const mean = total(data.y.map((y, i) => y * data.w[i])) / total(data.w);
    const demeaned = Matrix.sub(dense.rawY, Matrix.columnVector(dense.roots).mul(mean));
    const G = groups.length;

    test.each([
      [
        'iid',
        n - parameters(effects),
        () => Matrix.mul(q, residuals.norm() ** 2 / (n - parameters(effects))),
      ],
      ['hc1', n - parameters(effects), () => byLeverage(0).mul(n / (n - parameters(effects)))],
      ['hc2', n - parameters(effects), () => byLeverage(0.5)],
      ['hc3', n - parameters(effects), () => byLeverage(1)],
      ['cr0', G - 1, () => sandwichOf(dense, groups, part(residuals))],
      [
        'cr1',
        G - 1,
        () =>
          sandwichOf(dense, groups, part(residuals)).mul(
            (((n - 1) / (n - parameters(crossing))) * G) / (G - 1),
          ),
      ],
      [
        'cr3',
        G - 1,
        () => Matrix.diag(denseJackknife(dense).coefficients.map(({ se }) => (se ** 2 * (G - 1)) / G)),
      ],
      [
        'leave-out',
        G - 1,
        () =>
          sandwichOf(dense, groups, part(demeaned), (own) =>
            dense.deletedResidual(own, dense.refitWithout(own)),
          ),
      ],
      [
        'leave-out-detrended',
        G - 1,
        () =>
          sandwichOf(dense, groups, part(effects.length > 0 ? dense.md.mmul(dense.y) : demeaned), (own) =>
            dense.deletedResidual(own, dense.refitWithout(own)),
          ),
      ],
    ])('%s equals its dense definition', async (se, df, expected) => {
      const result = await estimate(data, { formula, cluster: ['cluster'], weights: 'w', se });
      expected()
        .diag()
        .forEach((variance, j) => {
          if (variance < 0)
            return expect(result.coefficients[j]).toMatchObject({ se: null, p: null, lower: null });
          expectClose(result.coefficients[j].se, Math.sqrt(variance));
          expect(result.coefficients[j].df).toBe(df);
        });
    });

    test('cr2 and its degrees of freedom equal their dense definitions', async () => {
      expectDenseCr2(await estimate(data, { formula, cluster: ['cluster'], weights: 'w', se: 'cr2' }), dense);
    });
  },
);

test('two-way clustering is V₁ + V₂ − V₁₂, with negative eigenvalues set to zero and a warning', async () => {
  const repairs = [];
  for (const second of ['year', 'sector']) {
    for (const regressors of [['x'], ['x', 'z', 'w', 'treated']]) {
      const dense = denseModel(data, { regressors });
      const by = (key) => sandwichOf(dense, groupsOf(key), part(dense.residuals));
      const raw = by((i) => data.cluster[i])
        .add(by((i) => data[second][i]))
        .sub(by((i) => `${data.cluster[i]} ${data[second][i]}`));
      const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(raw, {
        assumeSymmetric: true,
      });
      const repaired = eigenvectorMatrix
        .clone()
        .mulRowVector(realEigenvalues.map((value) => Math.max(0, value)))
        .mmul(eigenvectorMatrix.transpose());
      const G = new Set(data[second]).size;
      const factor = (((dense.n - 1) / (dense.n - dense.terms.length)) * G) / (G - 1);
      const result = await estimate(data, {
        formula: `y ~ ${regressors.join(' + ')}`,
        cluster: ['cluster', second],
      });
      repaired
        .diag()
        .forEach((variance, j) => expectClose(result.coefficients[j].se, Math.sqrt(factor * variance)));
      expect(result.coefficients[0].df).toBe(G - 1);
      repairs.push(Math.min(...realEigenvalues) < 0);
      expect(Boolean(warningOf(result, 'two-way-repaired'))).toBe(repairs.at(-1));
    }
  }
  expect(repairs).toContain(true);
});

test('leave-out treats each row as a cluster when there is none', async () => {
  const dense = denseModel(data, { regressors: ['x'], effects: ['year'] });
  const demeaned = Matrix.sub(dense.rawY, total(data.y) / dense.n);
  const variance = sandwichOf(
    dense,
    dense.groups,
    part(demeaned),
    ([i]) => new Matrix([[dense.residuals.get(i, 0) / dense.m.get(i, i)]]),
  );
  expectClose(
    termOf(await estimate(data, { formula: 'y ~ x | year', se: 'leave-out' }), 'x').se,
    Math.sqrt(variance.get(0, 0)),
  );
});

test('a negative leave-out variance is explained, not replaced', async () => {
  const results = await Promise.all(
    indices(10).map((seed) =>
      estimate(simulatedPanel(seed, { clusters: 4 }), {
        formula: 'y ~ x + z',
        cluster: ['cluster'],
        se: 'leave-out',
      }),
    ),
  );
  const negative = results.find((result) => result.coefficients.some(({ se }) => se === null));
  expect(warningOf(negative, 'negative-variance').message).toContain('can fall below zero');
});

test('under a strong trend, the leave-out variance warns and offers its detrended form, which the trend leaves alone', async () => {
  const spec = { formula: 'y ~ x + z | unit + year', cluster: ['cluster'], se: 'leave-out' };
  const trending = { ...data, y: data.y.map((y, row) => y + 20 * data.year[row]) };
  expect(warningOf(await estimate(data, spec), 'noisy-leave-out')).toBeUndefined();
  const { changes } = warningOf(await estimate(trending, spec), 'noisy-leave-out').fix;
  const [plain, detrended] = await Promise.all(
    [data, trending].map((each) => estimate(each, { ...spec, ...changes })),
  );
  expect(detrended.se).toBe('leave-out-detrended');
  expectClose(termOf(detrended, 'x').se, termOf(plain, 'x').se);
});

test('a variance that is zero by construction is not reported as precision', async () => {
  const result = await estimate(data, { formula: 'y ~ factor(sector)', cluster: ['sector'], se: 'cr1' });
  expect(result.coefficients.map(({ se }) => se)).toEqual([null, null, null]);
  expect(warningOf(result, 'zero-variance')).toBeDefined();
});

test('the leave-out variance, before demeaning, is unbiased under correlation and heteroskedasticity', async () => {
  const dense = denseModel(data, { regressors: ['x', 'z'], effects: ['unit', 'year'], cluster: 'cluster' });
  // The error is a cluster shock that loads on x, plus noise that grows with |x|.
  const noise = data.x.map((x) => 0.3 + Math.abs(x) / 2);
  const weights = dense.full.getRow(0);
  const truth =
    total(dense.groups.map((rows) => total(rows.map((i) => weights[i] * data.x[i])) ** 2)) +
    total(weights.map((weight, i) => (weight * noise[i]) ** 2));
  const random = createRandom(1);
  const draws = [];
  for (let draw = 0; draw < 3000; draw++) {
    const shocks = indices(8).map(random.normal);
    const y = data.x.map(
      (x, i) => 0.5 * x + 0.1 * data.year[i] + x * shocks[data.cluster[i]] + noise[i] * random.normal(),
    );
    const design = await buildDesign(
      datasetOf({ ...data, y }),
      { formula: 'y ~ x + z | unit + year', cluster: ['cluster'] },
      serialRuntime,
    );
    const fit = await fitLeastSquares(design, serialRuntime);
    draws.push(
      sandwich(fit.toCoefficients, await leaveOutMeat(new FitContext(fit, serialRuntime, true), 0)).data[0],
    );
  }
  const mean = total(draws) / draws.length;
  const error = Math.sqrt(total(draws.map((value) => (value - mean) ** 2))) / draws.length;
  expect(error / truth).toBeLessThan(0.02);
  expect(Math.abs(mean - truth)).toBeLessThan(3 * error);
});

test('cr2 refuses effects with too many levels, and names what works', async () => {
  const random = createRandom(2);
  const draw = (make) => indices(40_000).map(make);
  const big = {
    a: draw(() => random.integer(4000)),
    b: draw(() => random.integer(4000)),
    g: draw(() => random.integer(5)),
    x: draw(random.normal),
    y: draw(random.normal),
  };
  await expect(estimate(big, { formula: 'y ~ x | a + b', cluster: ['g'], se: 'cr2' })).rejects.toThrow(
    /too many levels.*jackknife/,
  );
});
