import { saveVariables } from '@compute/methods/framework/save';
import { runComparators } from '@compute/methods/grouped/comparators/run';
import { buildDesign } from '@compute/model/design/design';
import { serialRuntime } from '@compute/numerics/runtime';
import { predictionErrors } from '@compute/regression/fixed-effects/refit-effects';
import { Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { runDiagnostics } from '@compute/studies/diagnostics/run';
import { datasetOf } from '../support/dataset';
import {
  annihilator,
  denseJackknife,
  denseModel,
  denseRank,
  effectColumns,
  indices,
  pinv,
  spectral,
  total,
} from '../support/dense';
import { estimate, expectClose, termOf } from '../support/estimate';
import { filterRows, simulatedPanel } from '../support/panel';

const panel = simulatedPanel(5, { clusters: 5, units: 2, years: 9 });
const data = {
  ...panel,
  square: panel.year.map((year) => year ** 2),
  // Constant within some units.
  dose: panel.year.map((year, i) => (panel.unit[i] % 3 === 0 ? 2 : Math.sin(year * (1 + panel.unit[i])))),
  half: panel.year.map((year) => Number(year > 3)),
  v: panel.y.map((_, i) => 1 + Math.cos(i * i)),
};
const n = data.y.length;

describe.each([
  ['unit[year] + year', 'w'],
  ['unit[year, square] + year + sector', undefined],
  ['unit[dose]', 'w'],
  ['unit + cluster[v] + sector[year]', 'w'],
  ['unit[year] + team[v] + year[dose]', undefined],
  ['sector[v]', 'w'],
  ['unit[[v]]', 'w'],
  ['unit[[v]] + year', undefined],
  ['unit + sector[[v]]', 'w'],
])('the effects %s with weights %s', (text, weights) => {
  const effects = text.split(' + ');
  const dense = denseModel(data, { regressors: ['x', 'z'], effects, cluster: 'cluster', weights });
  const spec = { formula: `y ~ x + z | ${text}`, cluster: ['cluster'], weights };
  const { full, terms, groups, residuals, m } = dense;
  const sandwichOf = (sets, adjusted) =>
    terms.map((j) =>
      total(sets.map((rows) => full.selection([j], rows).mmul(adjusted(rows)).get(0, 0) ** 2)),
    );
  const own = (rows) => residuals.selection(rows, [0]);

  test('the jackknife, CCV and CV are those of literal refits', async () => {
    const result = await estimate(data, spec);
    const { coefficients, ccv } = denseJackknife(dense);
    expect(result.n).toBe(n);
    expect(result.coefficients).toHaveLength(coefficients.length);
    coefficients.forEach((expected, j) => {
      for (const key of ['estimate', 'se', 'df', 'scale'])
        expectClose(result.coefficients[j][key], expected[key]);
    });
    expectClose(result.fit.ccv, ccv);
    expectClose(result.fit.cv, total(indices(n).map((i) => (residuals.get(i, 0) / m.get(i, i)) ** 2)));
  });

  test('diagnostics and left-out predictions are those of literal refits', async () => {
    const { clusters } = await runDiagnostics(datasetOf(data), spec, { term: 'z' }, serialRuntime);
    const { columns } = await saveVariables(datasetOf(data), spec, { leftOut: 'p' }, serialRuntime);
    const [rows] = groups;
    const map = dense.refitWithout(rows);
    expectClose(clusters.listed[0].estimateWithout, map.mmul(dense.y).get(terms.length - 1, 0));
    const errors = dense.deletedResidual(rows, map).to1DArray();
    rows.forEach((row, i) => expectClose(columns[0].values[row], data.y[row] - errors[i] / dense.roots[row]));
  });

  test('the other standard errors follow their definitions', async () => {
    const G = groups.length;
    const dummies = effects.filter((effect) => !effect.includes('[[')).map((effect) => effect.split('[')[0]);
    const slopes =
      effects.flatMap((effect) => effectColumns(data, effect)).length -
      dummies.flatMap((name) => effectColumns(data, name)).length;
    const crossing = dummies.filter((name) => ['year', 'sector'].includes(name));
    const K = terms.length + slopes + Math.max(Math.min(1, dummies.length), denseRank(data, crossing));
    const df = n - terms.length - denseRank(data, effects);
    const inverseRoot = (rows) => spectral(m.selection(rows, rows), (value) => value ** -0.5);
    const variances = {
      iid: terms.map((j) => (dense.q.get(j, j) * residuals.norm() ** 2) / df),
      hc3: sandwichOf(
        indices(n).map((i) => [i]),
        ([i]) => own([i]).div(m.get(i, i)),
      ),
      cr1: sandwichOf(groups, own).map((value) => (((value * (n - 1)) / (n - K)) * G) / (G - 1)),
      cr2: sandwichOf(groups, (rows) => inverseRoot(rows).mmul(own(rows))),
    };
    for (const [se, expected] of Object.entries(variances)) {
      const { coefficients } = await estimate(data, { ...spec, se });
      expected.forEach((variance, j) => expectClose(coefficients[j].se, Math.sqrt(variance)));
    }
    // Without clusters each row is one, and the jackknife is then HC3 without a factor.
    const byRows = await estimate(data, { ...spec, cluster: [], se: 'jackknife' });
    variances.hc3.forEach((variance, j) => expectClose(byRows.coefficients[j].se, Math.sqrt(variance)));
  });
});

describe('with a cluster for each of many units', () => {
  // Units 0 to 5 share their periods. Only unit 7 is seen in period 9, and `rare` is all but confined to unit 8.
  const rows = indices(24 * 5).filter((i) => i < 30 || i % 13 !== 0);
  const column = (value) => rows.map((i) => value(Math.floor(i / 5), i % 5, i));
  const many = {
    unit: column((unit) => unit),
    group: column((unit) => Math.min(unit, 22)),
    year: column((unit, year) => (unit === 7 && year === 4 ? 9 : year)),
    square: column((unit, year) => (unit === 7 && year === 4 ? 81 : year ** 2)),
    x: column((_, year, i) => Math.sin(i * i) + year),
    rare: column((unit, _, i) => Math.cos(3 * i * i) * (unit === 8 ? 1 : 0.02)),
    w: column((unit, _, i) => (unit < 3 ? 1 : 1.5 + Math.sin(i))),
    y: column((unit, year, i) => Math.cos(i ** 3) + (unit * year) / 9),
  };

  test.each([
    ['unit[year]', 'unit', undefined],
    ['unit[year, square]', 'group', 'w'],
    ['unit[[square]]', 'unit', 'w'],
  ])('%s by %s gives the figures of literal refits', async (effect, cluster, weights) => {
    const dense = denseModel(many, {
      regressors: ['x', 'rare'],
      effects: [effect, 'year'],
      cluster,
      weights,
    });
    const result = await estimate(many, {
      formula: `y ~ x + rare | ${effect} + year`,
      cluster: [cluster],
      weights,
    });
    const { coefficients, ccv } = denseJackknife(dense);
    coefficients.forEach((expected, j) => {
      for (const key of ['estimate', 'se', 'df', 'scale'])
        expectClose(result.coefficients[j][key], expected[key]);
    });
    expectClose(result.fit.ccv, ccv);
  });
});

test.each([
  ['unit[year] + sector', 'cluster'],
  ['unit[year, square] + sector', 'cluster'],
  ['unit[[v]] + sector[dose]', 'cluster'],
  ['unit[half] + sector', 'half'],
])('iterative refits of %s without a %s give (M_gg)⁺ v', async (text, cluster) => {
  const spec = { formula: `y ~ x | ${text}`, cluster: [cluster], weights: 'w' };
  const { sample } = await buildDesign(datasetOf(data), spec, serialRuntime);
  const order = [...sample.rows];
  const columns = text.split(' + ').flatMap((effect) => effectColumns(data, effect));
  const m = annihilator(
    columns.map((column) => order.map((row) => column[row] * Math.sqrt(data.w[row]))),
    n,
  );
  const residuals = m.mmul(Matrix.columnVector(data.y));
  const [, start, end] = sample.starts;
  const rows = indices(n).slice(start, end);

  const { errors, complete } = predictionErrors(
    sample,
    [Float64Array.from(residuals.to1DArray())],
    start,
    end,
  );

  expect(complete).toBe(true);
  const expected = pinv(m.selection(rows, rows)).mmul(residuals.selection(rows, [0]));
  expected.to1DArray().forEach((value, i) => expectClose(errors.data[i], value));
});

describe('cr1 agrees with fixest', () => {
  const simulated = simulatedPanel(8, { clusters: 12, units: 3, years: 9 });
  const counts = { ...simulated, count: simulated.y.map((y) => Math.round(2 * Math.exp(y / 6))) };

  // Recorded from fixest 0.14.2, with cluster = ~cluster and fixef.tol = 1e-11.
  test.each([
    ['y ~ x | unit[year]', {}, 0.869708287949, 0.185754070384],
    ['y ~ x | unit[year] + year', {}, 0.868490033092, 0.186695532614],
    ['y ~ x | unit[year, year^2] + year', { weights: 'w' }, 0.740399092361, 0.234948124938],
    ['y ~ x | unit + sector[z]', { weights: 'w' }, 1.31715950024, 0.29982799624],
    ['y ~ x | unit + sector[[z]]', {}, 1.26675611171, 0.289582858933],
    ['y ~ x | unit[[z]]', { weights: 'w' }, 1.35641109623, 0.294391579069],
    ['y ~ x | unit[[z]] + year', {}, 1.18215954588, 0.232781980998],
    ['count ~ x | unit[year] + year', { estimator: 'poisson' }, 0.134472456257, 0.0535519944772],
    ['count ~ x | sector[[z]]', { estimator: 'poisson' }, 0.320931884443, 0.0289144790286],
  ])('%s with %j', async (formula, keys, coefficient, se) => {
    const row = termOf(await estimate(counts, { formula, cluster: ['cluster'], se: 'cr1', ...keys }), 'x');
    expectClose(row.estimate, coefficient);
    expectClose(row.se, se);
  });
});

test('K is exact for unit trends beside more levels than dense algebra takes', async () => {
  // Each region has 40 units and 40 years, and its years hold one trend that its units share.
  const [regions, size] = [80, 40];
  const rows = indices(regions * size * 5);
  const unit = rows.map((i) => Math.floor(i / 5));
  const wide = {
    unit,
    region: unit.map((id) => Math.floor(id / size)),
    year: rows.map((i) => (unit[i] + (i % 5)) % size),
    x: rows.map((i) => Math.sin(i * i)),
    y: rows.map((i) => Math.cos(3 * i * i)),
  };
  const result = await estimate(wide, { formula: 'y ~ x | unit[year] + region^year', se: 'iid' });
  expect(termOf(result, 'x').df).toBe(rows.length - 1 - regions * (2 * size + size - 2));
});

describe('absorbed slopes give what their dummies give as terms', () => {
  const more = {
    ...data,
    d: data.x.map((x, i) => x + data.v[i] + Math.sin(3 * i)),
    u: data.x.map((_, i) => Math.cos(7 * i)),
    first: data.unit.map((unit) => [3, 5, 99, 6][unit % 4]),
  };
  const exclusion = [{ kind: 'time', time: 'year', horizon: 1 }];
  const internal = { estimator: 'internal-iv', treatment: 'x', exclusion };
  const figures = (row) => [row.estimate, row.se, row.p];

  test.each([
    ['two-stage least squares', { weights: 'w' }, 'd', ' | d ~ v + u'],
    ['the two-way jackknife', { cluster: ['unit', 'year'], se: 'jackknife' }, 'x', ''],
    ['leave-out errors', { se: 'leave-out', cluster: ['unit'] }, 'z', ''],
    ['internal instruments', { ...internal, weights: 'w' }, 'x', ''],
    ['the design framework', { ...internal, framework: 'design' }, 'x', ''],
    ['the doubly robust framework', { ...internal, framework: 'doubly-robust', centred: true }, 'x', ''],
  ])('%s', async (_, keys, term, tail) => {
    const spec = { cluster: ['cluster'], ...keys };
    const absorbed = await estimate(more, {
      ...spec,
      formula: `y ~ x + z | unit[dose] + sector[year]${tail}`,
    });
    const formula = `y ~ x + z + factor(unit):dose + factor(sector):year | unit + sector${tail}`;
    const expected = figures(termOf(await estimate(more, { ...spec, formula }), term));
    figures(termOf(absorbed, term)).forEach((value, j) => expectClose(value, expected[j], 1e-6));
  });

  test('centred internal instruments do not depend on what the crossing slopes explain', async () => {
    const spec = {
      ...internal,
      centred: true,
      cluster: ['cluster'],
      formula: 'y ~ x + z | unit[dose] + sector[year]',
    };
    const y = more.y.map(
      (value, i) => value + 9 * more.sector[i] * more.year[i] + more.unit[i] * more.dose[i],
    );
    const [plain, moved] = [await estimate(more, spec), await estimate({ ...more, y }, spec)];
    figures(termOf(moved, 'x')).forEach((value, j) =>
      expectClose(value, figures(termOf(plain, 'x'))[j], 1e-6),
    );
  });

  test('the bootstrap', async () => {
    const spec = { cluster: ['unit'], weights: 'w', bootstrap: { terms: ['z'], draws: 1024 } };
    const [absorbed] = (await estimate(more, { ...spec, formula: 'y ~ z | unit[dose] + sector[year]' }))
      .bootstrap;
    const formula = 'y ~ z + factor(sector):year + factor(unit):dose | unit + sector';
    const [expected] = (await estimate(more, { ...spec, formula })).bootstrap;
    for (const key of ['p', 'lower', 'upper']) expectClose(absorbed[key], expected[key], 1e-5);
  });

  test.each([
    ['grouped', 'unit[dose]', 'unit'],
    ['post-lasso', 'unit[dose]', 'unit'],
    ['post-lasso', 'unit[[dose]]', ''],
  ])('%s with %s', async (estimator, effect, plain) => {
    const spec = {
      estimator,
      cluster: ['cluster'],
      se: 'cr0',
      ...(estimator === 'grouped' && { groups: 2, se: 'hc3' }),
    };
    const absorbed = await estimate(more, { ...spec, formula: `y ~ x + z + u + v | ${effect}` });
    const formula = `y ~ x + z + u + v + factor(unit):dose | ${plain}`;
    const kept =
      estimator === 'grouped'
        ? await estimate(more, { ...spec, formula, ungrouped: ['factor(unit):dose'] })
        : null;
    const selected = absorbed.coefficients
      .filter((row) => row.source !== '(Intercept)' && row.se)
      .map(({ term }) => term);
    expect(selected.length).toBeGreaterThan(0);
    const expected =
      kept ??
      (await estimate(more, {
        ...spec,
        estimator: 'ols',
        formula: `y ~ ${selected.join(' + ')} + factor(unit):dose | ${plain}`,
      }));
    for (const term of selected)
      for (const key of ['estimate', 'se'])
        expectClose(termOf(absorbed, term)[key], termOf(expected, term)[key], 1e-6);
  });

  test('an event study, whose robust estimators refuse', async () => {
    const eventStudy = { unit: 'unit', time: 'year', firstTreated: 'first', never: [99], window: [-2, 2] };
    const spec = { cluster: ['unit'], eventStudy };
    const absorbed = await estimate(more, { ...spec, formula: 'y ~ x | unit[year]' });
    const expected = await estimate(more, { ...spec, formula: 'y ~ x + factor(unit):year' });
    expect(absorbed.fixedEffects.map(({ name }) => name)).toEqual(['unit[year]', 'year']);
    for (const key of ['estimate', 'se'])
      expectClose(termOf(absorbed, 'event=1')[key], termOf(expected, 'event=1')[key], 1e-6);
    await expect(
      estimate(more, {
        ...spec,
        eventStudy: { ...eventStudy, method: 'imputation' },
        formula: 'y ~ 1 | unit[year]',
      }),
    ).rejects.toThrow('take no varying slopes');
  });
});

describe('the sample and the design', () => {
  const spec = { cluster: ['cluster'] };

  test.each([
    ['y ~ x | unit[t] + year', 2000],
    ['y ~ x | unit[t^2, t, I(t^3)] + year', 2000],
    ['y ~ x | unit[t, t^2]', 1.7e9],
    ['y ~ x + I(t^2) + I(t^3) | unit[t]', 2e5],
  ])('%s does not depend on the origin of t', async (formula, origin) => {
    const near = await estimate({ ...data, t: data.year }, { ...spec, formula });
    const far = await estimate({ ...data, t: data.year.map((year) => year + origin) }, { ...spec, formula });
    expect(far.coefficients.filter(({ omitted }) => omitted)).toEqual([]);
    for (const key of ['estimate', 'se', 'df'])
      expectClose(termOf(far, 'x')[key], termOf(near, 'x')[key], 1e-9);
  });

  test('levels with no more rows than parameters are dropped, in turn, after rows that lack the slope', async () => {
    // Unit 10 has two rows with a value. Without them, sector 7 has one row, and then unit 11 has two.
    const added = { unit: [10, 10, 10, 11, 11, 11], sector: [7, 0, 0, 7, 1, 1], v: [1, 2, null, 1, 2, 4] };
    const longer = Object.fromEntries(
      Object.entries(data).map(([name, values]) => [
        name,
        [...values, ...(added[name] ?? values.slice(0, 6))],
      ]),
    );
    const model = { ...spec, formula: 'y ~ x | unit[v] + sector' };
    const result = await estimate(longer, model);
    expect(result.sample.dropped.map(({ reason, rows }) => [reason, rows])).toEqual([
      ['missing', 1],
      ['singleton', 5],
    ]);
    expectClose(termOf(result, 'x').se, termOf(await estimate(data, model), 'x').se);
  });

  test('a variable whose slopes are absorbed is omitted, and has no marginal effect', async () => {
    const formula = 'y ~ x * year | unit[year]';
    const result = await estimate(data, { ...spec, formula, marginalEffects: [{ variable: 'year' }] });
    expect(termOf(result, 'year')).toMatchObject({ omitted: true, absorbed: true });
    expect(JSON.stringify(result)).toContain('The slopes of year are absorbed');
  });

  test('slopes of a variable that is constant in each level absorb the intercept', async () => {
    const sized = { ...data, size: data.unit.map((unit) => unit + 1) };
    const result = await estimate(sized, { ...spec, formula: 'y ~ x | unit[[size]]' });
    expect(termOf(result, '(Intercept)').omitted).toBe(true);
    const expected = termOf(await estimate(data, { ...spec, formula: 'y ~ x | unit' }), 'x');
    for (const key of ['estimate', 'se']) expectClose(termOf(result, 'x')[key], expected[key]);
  });

  test('a combination takes slopes', async () => {
    const cells = { ...data, cell: data.cluster.map((cluster, i) => 2 * cluster + data.half[i]) };
    const combined = await estimate(cells, { ...spec, formula: 'y ~ x | cluster^half[v]' });
    const single = await estimate(cells, { ...spec, formula: 'y ~ x | cell[v]' });
    expect(combined.fixedEffects).toMatchObject([{ name: 'cluster^half[v]', levels: 10, nested: true }]);
    expectClose(termOf(combined, 'x').se, termOf(single, 'x').se);
  });

  test('effects with slopes are not saved', async () => {
    const model = { ...spec, formula: 'y ~ x | unit[v] + year' };
    const saving = saveVariables(datasetOf(data), model, { effects: { year: 'e' } }, serialRuntime);
    await expect(saving).rejects.toThrow('varying slopes');
  });

  test('with a fold for each cluster, the out-of-fold error of least squares is the CCV', async () => {
    const model = { ...spec, formula: 'y ~ x + z + w | unit[dose] + sector[v]' };
    const grouped = { ...model, estimator: 'grouped', groups: 2, se: 'cr1' };
    const { methods } = await runComparators(datasetOf(data), grouped, {}, serialRuntime);
    const { error } = methods.find(({ estimator }) => estimator === 'ols');
    expectClose(error, (await estimate(data, model)).fit.ccv);
  });

  test('text has no slope', async () => {
    const few = filterRows({ ...data, name: data.year.map(String) }, (row) => row < 30);
    await expect(estimate(few, { formula: 'y ~ x | unit[name]' })).rejects.toThrow(
      'name is text, so it has no slope',
    );
  });
});
