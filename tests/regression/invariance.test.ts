// What must not change a fit: a variable's origin or units, anything in the outcome that the model absorbs, and
// the way in which its fixed effects are written.
import { effectRank } from '@compute/regression/fixed-effects/rank';
import { createRandom } from '@compute/numerics/random';
import { serialRuntime } from '@compute/numerics/runtime';
import { groupBy } from '@compute/data/grouping';
import { compareModels } from '@compute/studies/compare/compare';
import { searchModels } from '@compute/studies/search/run';
import { SE_KINDS } from '@shared/se-kinds';
import { estimate, expectClose, termOf, TWO_STAGE_SE_KINDS, warningOf } from '../support/estimate';
import { ccvLabel } from '@shared/result';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { datasetOf } from '../support/dataset';
import { denseRank, indices } from '../support/dense';
import { exactLeastSquares } from '../support/exact';
import { simulatedPanel } from '../support/panel';

/** `t` counts years from 0, and `a` and `b` are instruments for `d`. */
function panelOf(seed) {
  const panel = simulatedPanel(seed, { clusters: 7, units: 3, years: 8 });
  const random = createRandom(seed, 1);
  const [a, b] = indices(2).map(() => panel.y.map(random.normal));
  return { ...panel, t: panel.year, a, b, d: a.map((value, i) => value + b[i] + random.normal()) };
}

const moved = (data, name, shift, factor = 1) => ({
  ...data,
  [name]: data[name].map((value) => factor * value + shift),
});
const omittedIn = (result) => result.coefficients.filter(({ omitted }) => omitted).map(({ term }) => term);

function expectSame(actual, expected, keys, tolerance = 1e-6) {
  for (const key of keys) {
    if (expected[key] === null) expect(actual[key]).toBeNull();
    else expectClose(actual[key], expected[key], tolerance);
  }
}

const FIGURES = ['estimate', 'se', 'df', 'scale', 'p'];

describe('the origin of a variable', () => {
  // Each has the terms that are tested jointly, and whose test cannot depend on the origin of t.
  const MODELS = [
    ['y ~ x + poly(t, 4)', ['poly(t, 4)']],
    ['y ~ x + I(t^3) + I(t^2 / 100) + t | unit', ['I(t^3)', 'I(t^2/100)']],
    ['y ~ x + z * poly(t, 3)', ['z:t^2', 'z:t^3']],
    ['y ~ x + z + I(z * t) + I(z * t * t) | year', ['z', 'I(z*t)', 'I(z*t*t)']],
    ['y ~ x + t + square + cube', ['square', 'cube']],
    ['y ~ x + factor(sector) * poly(t, 3)', ['x', 't^3']],
    ['y ~ x + factor(sector) + factor(sector):poly(t, 3) - 1', ['x']],
    ['y ~ x + z + factor(cluster):t + factor(cluster):I(t^2) | cluster + year', ['x', 'z']],
    ['y ~ x + z + factor(cluster) + factor(cluster):poly(t, 3)', ['x', 'z']],
    ['y ~ x + poly(t, 2) | d + d:poly(t, 2) ~ a + a:poly(t, 2)', ['x', 'd:t^2']],
  ];
  const withPowers = (data) => ({
    ...data,
    square: data.t.map((t) => t * t),
    cube: data.t.map((t) => t ** 3),
  });

  test.each(MODELS)('changes nothing in %s', async (formula, names) => {
    const kinds = formula.includes('~ a') ? TWO_STAGE_SE_KINDS : SE_KINDS;
    for (const [seed, se] of kinds.entries()) {
      const data = panelOf(seed);
      const terms = (await estimate(withPowers(data), { formula })).coefficients.flatMap(
        ({ term, source }) =>
          names.some((name) =>
            [term, source].some((own) => own.replaceAll(' ', '') === name.replaceAll(' ', '')),
          )
            ? [term]
            : [],
      );
      const spec = { formula, se, cluster: ['cluster'], weights: 'w', tests: [{ name: 'joint', terms }] };
      const [near, far] = [
        await estimate(withPowers(data), spec),
        await estimate(withPowers(moved(data, 't', 2000)), spec),
      ];
      expect(omittedIn(far)).toEqual(omittedIn(near));
      expectSame(termOf(far, 'x'), termOf(near, 'x'), FIGURES, 1e-5);
      expectSame(far.tests[0], near.tests[0], ['statistic', 'p'], 1e-5);
      expectClose(far.fit.r2, near.fit.r2);
    }
  });

  test('the coefficients are those of the terms as written, to seven digits', async () => {
    const data = moved(panelOf(1), 't', 2000);
    const result = await estimate(data, {
      formula: 'y ~ sector:poly(t, 2) + poly(t, 4) + sector',
      se: 'iid',
    });
    const columnOf = (term) =>
      data.t.map(
        (t, i) =>
          (term.includes('sector') ? data.sector[i] : 1) *
          t ** Number(/\bt(?:\^(\d))?$/.exec(term)?.[1] ?? /\bt$/.test(term)),
      );
    const exact = exactLeastSquares(
      data.y,
      result.coefficients.map(({ term }) => columnOf(term)),
    );
    expect(result.coefficients).toHaveLength(8);
    result.coefficients.forEach((row, j) => {
      expect(Math.abs(row.estimate / exact[j].estimate - 1)).toBeLessThan(1e-7);
      expect(Math.abs(row.se / exact[j].se - 1)).toBeLessThan(1e-7);
    });
  });

  test('a lower-order term that is omitted is replaced by those that it repeats', async () => {
    const base = moved(panelOf(2), 't', 2000);
    const data = {
      ...base,
      twin: base.z.map((z) => 3 - 2 * z),
      product: base.z.map((z, i) => z * base.t[i]),
    };
    const [centred, plain] = await Promise.all(
      ['z:t', 'product'].map((last) => estimate(data, { formula: `y ~ twin + z + t + ${last}`, se: 'iid' })),
    );
    expect(omittedIn(centred)).toEqual(['z']);
    centred.coefficients.forEach((row, j) => expectSame(row, plain.coefficients[j], ['estimate', 'se']));
  });

  test('a power without its lower ones keeps its own origin', async () => {
    const base = moved(panelOf(3), 't', 3);
    const data = { ...base, product: base.z.map((z, i) => z * base.t[i] ** 2) };
    const [written, plain] = await Promise.all(
      ['z:I(t^2)', 'product'].map((term) => estimate(data, { formula: `y ~ x + ${term}` })),
    );
    written.coefficients.forEach((row, j) => expectSame(row, plain.coefficients[j], FIGURES));
  });

  test('a trend that is always redundant is a note, and a term that the effects absorb a warning', async () => {
    const data = moved(panelOf(4), 't', 2000);
    const trends = await estimate(data, {
      formula: 'y ~ x + factor(cluster):poly(t, 2) | cluster + year',
      se: 'iid',
    });
    expect(omittedIn(trends)).toEqual(['cluster=6:t', 'cluster=6:t^2']);
    expect([trends.warnings, trends.notes.map(({ code }) => code)]).toEqual([[], ['redundant']]);
    const lost = await estimate(data, { formula: 'y ~ x + t + I(2 * x) | year', se: 'iid' });
    expect(warningOf(lost, 'omitted').message).toMatch(/^t and I\(2/);
    expect(lost.coefficients.map(({ absorbed }) => absorbed)).toEqual([undefined, true, undefined]);
  });

  test('a search scores each model as it would be fitted alone', async () => {
    const data = moved(panelOf(5), 't', 2000);
    const options = { candidates: ['poly(t, 4)', 'z', 'z:t', 'z:I(t^2)'] };
    const { models } = await searchModels(
      datasetOf(data),
      { formula: 'y ~ x', cluster: ['cluster'] },
      options,
      serialRuntime,
    );
    expect(models).toHaveLength(16);
    for (const { formula, ccv, parameters } of models) {
      const alone = await estimate(data, { formula, cluster: ['cluster'] });
      expect(parameters, formula).toBe(alone.coefficients.length - omittedIn(alone).length);
      expectClose(ccv, alone.fit.ccv, 1e-6);
    }
  });
});

test('shifting or rescaling any variable changes no test', async () => {
  const designs = fc.record({
    seed: fc.nat(),
    name: fc.constantFrom('y', 'x', 'z', 'd', 'a'),
    shift: fc.constantFrom(0, -50, 1e5),
    factor: fc.constantFrom(1, -1e-6, 1e7),
    formula: fc.constantFrom(
      'y ~ x + z + d',
      'y ~ x + z + d | unit + year',
      'y ~ x + z | d ~ a',
      'y ~ x + z | year | d ~ a + b',
    ),
    se: fc.constantFrom(...SE_KINDS),
    twoWay: fc.boolean(),
  });
  const check = async ({ seed, name, shift, factor, formula, se, twoWay }) => {
    fc.pre(!formula.includes('~ a') || TWO_STAGE_SE_KINDS.includes(se));
    const data = panelOf(seed);
    const kind = twoWay ? { se: 'jackknife', cluster: ['cluster', 'year'] } : { se, cluster: ['cluster'] };
    const spec = { formula, ...kind, weights: 'w', tests: [{ name: 'joint', terms: ['x', 'z', 'd'] }] };
    const [before, after] = [
      await estimate(data, spec),
      await estimate(moved(data, name, shift * factor, factor), spec),
    ];
    for (const term of ['x', 'z', 'd'])
      expectSame(termOf(after, term), termOf(before, term), ['df', 'scale', 'p']);
    expectSame(after.tests[0], before.tests[0], ['statistic']);
    if (before.andersonRubin) expectSame(after.andersonRubin, before.andersonRubin, ['p']);
  };
  await fc.assert(fc.asyncProperty(designs, check), { seed: 1, numRuns: 120 });
});

test('adding to the outcome what the model absorbs changes nothing, even where a refit is unidentified', async () => {
  const designs = fc.record({
    seed: fc.nat(),
    effects: fc.subarray(['unit', 'year', 'sector']),
    // The plain leave-out variance depends on the crossing effects by design, and warns of it.
    se: fc.constantFrom(...SE_KINDS.filter((kind) => kind !== 'leave-out')),
  });
  const check = async ({ seed, effects, se }) => {
    const base = panelOf(seed);
    const data = { ...base, kind: base.y.map((_, i) => (i < 4 ? 0 : 1 + (i % 2))) };
    const y = data.y.map((value, i) =>
      effects.reduce((total, name) => total + 30 * Math.sin(data[name][i]), value + 100),
    );
    const formula = `y ~ x + factor(kind)${effects.length > 0 ? ` | ${effects.join(' + ')}` : ''}`;
    const spec = { formula, se, cluster: ['cluster'], crossValidate: true };
    const [before, after] = [await estimate(data, spec), await estimate({ ...data, y }, spec)];
    for (const term of ['x', 'kind=1', 'kind=2'])
      expectSame(termOf(after, term), termOf(before, term), FIGURES);
    expectSame(after.fit, before.fit, ['cv', 'ccv']);
  };
  await fc.assert(fc.asyncProperty(designs, check), { seed: 1, numRuns: 40 });
});

test('a rare reference level is offered the commonest in its place', async () => {
  const base = panelOf(6);
  const data = { ...base, kind: base.y.map((_, i) => (i < 4 ? 'rare' : i % 3 ? 'usual' : 'some')) };
  const spec = { formula: 'y ~ x + kind', cluster: ['cluster'] };
  const { fix } = warningOf(await estimate(data, spec), 'unidentified-refit');
  expect(fix.changes).toEqual({ formula: 'y ~ x + factor(kind, ref = "usual")' });
  const after = warningOf(await estimate(data, { ...spec, ...fix.changes }), 'unidentified-refit');
  expect(after.message).toContain('cannot identify kind=rare.');
  expect(after.fix).toBeUndefined();
});

describe('the way that fixed effects are written', () => {
  test('dummies for a variable nested in the clusters have the CCV of its fixed effect, and rank with it', async () => {
    const formulas = ['y ~ x + factor(team) | year', 'y ~ x | team + year', 'y ~ x | year'];
    const results = await Promise.all(
      formulas.map((formula) => estimate(panelOf(7), { formula, cluster: ['cluster'] })),
    );
    expectSame(results[0].fit, results[1].fit, ['cv', 'ccv']);
    expect(results.map(ccvLabel)).toEqual(['WCCV', 'WCCV', 'CCV']);
    const entries = results.map((result, id) => ({ id, spec: {}, estimation: { result, details: {} } }));
    expect(compareModels(entries).groups.map(({ models }) => models.map(({ id }) => id))).toEqual([
      [0, 1],
      [2],
    ]);
  });

  test('a search treats such dummies alike, and refuses them as a candidate', async () => {
    const search = (formula, candidates) =>
      searchModels(datasetOf(panelOf(7)), { formula, cluster: ['cluster'] }, { candidates }, serialRuntime);
    const [dummies, absorbed] = [
      await search('y ~ x + factor(team)', ['z']),
      await search('y ~ x | team', ['z']),
    ];
    dummies.models.forEach(({ ccv }, index) => expectClose(ccv, absorbed.models[index].ccv));
    await expect(search('y ~ x', ['factor(team)'])).rejects.toThrow('lies in one cluster');
  });

  test.each(['iid', 'hc1', 'cr1'])('redundant effects change no %s standard error', async (se) => {
    const forms = [
      'unit + cluster^year',
      'year + unit + cluster + cluster^year',
      'cluster^year + unit + year',
    ];
    const results = await Promise.all(
      forms.map((form) => estimate(panelOf(8), { formula: `y ~ x | ${form}`, se, cluster: ['sector'] })),
    );
    for (const result of results) expectSame(termOf(result, 'x'), termOf(results[0], 'x'), FIGURES);
  });

  test('their rank is that of their dummies', () => {
    const designs = fc.record({
      seed: fc.nat(),
      rows: fc.integer({ min: 5, max: 40 }),
      levels: fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1, maxLength: 4 }),
    });
    const check = ({ seed, rows, levels }) => {
      const random = createRandom(seed);
      const effects = levels.map((count) => indices(rows).map(() => random.integer(count)));
      const rank = effectRank(effects.map((values) => groupBy(Float64Array.from(values))));
      expect(rank).toBe(denseRank({ ...effects, y: indices(rows) }, Object.keys(effects)));
    };
    fc.assert(fc.property(designs, check), { seed: 1, numRuns: 150 });
  });

  test('with many levels it still finds what no pair of effects shows', () => {
    const cells = indices(300 * 20).map((cell) => [cell % 300, Math.floor(cell / 300)]);
    const rankOf = (...effects) => effectRank(effects.map((of) => groupBy(Float64Array.from(cells, of))));
    const [cohort, year] = [([own]) => own, ([, own]) => own];
    // Age, period and cohort share a linear trend as well as two constants.
    expect(rankOf(cohort, year, ([born, now]) => now - born)).toBe(300 + 20 + 319 - 3);
    const random = createRandom(1);
    expect(rankOf(cohort, year, () => random.integer(250))).toBe(300 + 20 + 250 - 2);
  });
});
