import { createRandom } from '@compute/numerics/random';
import { serialRuntime } from '@compute/numerics/runtime';
import { searchModels } from '@compute/studies/search/run';
import { STUDIES } from '@compute/studies/list';
import { describe, expect, it } from 'vitest';
import { datasetOf } from '../support/dataset';
import { indices, total } from '../support/dense';
import { estimate, expectClose, termOf, warningOf } from '../support/estimate';

function simulate(seed) {
  const random = createRandom(seed);
  const column = (valueOf) => indices(120).map(valueOf);
  const g = column((i) => Math.floor(12 * (i / 120) ** 1.3));
  const [x, a, b, c] = indices(4).map(() => column(() => random.normal()));
  return {
    ...{ g, x, a, b, c },
    y: column((i) => 3 + x[i] + 0.3 * a[i] + 0.2 * b[i] + 0.2 * c[i] + Math.sin(g[i]) + random.normal()),
    both: column((i) => a[i] + b[i]),
    nearly: column((i) => a[i] + 1e-6 * c[i]),
    large: column((i) => 1e6 + 1e3 * c[i]),
    treated: column((i) => 5 * Number(g[i] === 3)),
    single: column((i) => Number(i === 7)),
    gappy: column((i) => (i % 11 === 0 ? null : i === 5 ? Infinity : random.normal())),
    small: column((i) => Math.floor(i / 3)),
    rare: column((i) => (i < 6 ? 1 + Math.floor(i / 3) : 0)),
    kind: column((i) => (i === 11 ? 'absent' : ['p', 'q', 'r'][i % 3])),
    t: column((i) => (i * i + i) % 7),
    s: column((i) => i % 4),
    w: column((i) => 1 + (i % 5)),
  };
}

const data = simulate(1);
const BASE = { formula: 'y ~ x', cluster: ['g'] };
const search = (spec, options, limits?, from = data) =>
  searchModels(datasetOf(from), spec, options, serialRuntime, limits);

const FIXED = 'y ~ x + poly(c, 3) + factor(s)';
const MANY = { candidates: ['a + I(a^2) + I(a^3) + kind', 'b', 'both'] };
const small = (formula, weights?) => ({ formula, weights, cluster: ['small'] });

describe('each candidate equals its own fit on the common sample', () => {
  it.each([
    ['collinear terms and blocks', {}, { candidates: ['a', 'b + large', 'both', 'nearly'] }],
    ['unidentified refits', {}, { candidates: ['treated', 'single', 'large', 'treated:a'] }],
    ['factor coding', { sample: 'w < 5 | a > 0' }, { candidates: ['kind', 'kind:a', 'a', 'gappy'] }],
    ['no intercept', { formula: 'y ~ x - 1' }, { candidates: ['kind', 'factor(s)', 'treated'] }],
    ['nested effects alone', { formula: 'y ~ 1 | g' }, { candidates: ['a', 'treated', 'single'] }],
    [
      'one crossed effect',
      { formula: 'y ~ x | t', weights: 'w' },
      { candidates: ['treated', 'factor(t)', 'log(a + 1)'] },
    ],
    [
      'three effects',
      { formula: 'y ~ x | g + t + s', weights: 'w' },
      { candidates: ['a', 'treated:b', 's'] },
    ],
    [
      'varying slopes',
      { formula: 'y ~ x | g[a] + s[c]', weights: 'w' },
      { candidates: ['b', 'a', 'I(a^2)'] },
    ],
    ['slopes alone', { formula: 'y ~ x | g[[a]]' }, { candidates: ['b', 'large'] }],
    ['no cluster', { cluster: [], formula: 'y ~ x | t + s' }, { candidates: ['a', 'single'] }],
    ['small clusters', small(`${FIXED} + x:c`, 'w'), MANY],
    ['small clusters, one crossed effect', small(`${FIXED} | t`, 'w'), MANY],
    ['small clusters, nested effects and crossed slopes', small(`${FIXED} | small + t[w]`), MANY],
    ['small clusters that identify fixed terms', small(`${FIXED} + factor(rare)`), MANY],
    [
      'small clusters that identify fixed terms, with crossed effects',
      small(`${FIXED} + factor(rare) | t + kind`, 'w'),
      { candidates: ['a', 'single', 'I(single + x)'] },
    ],
    [
      'a candidate that recodes a fixed term',
      small('y ~ kind:a + x:large'),
      { candidates: ['a', 'x', 'large'] },
    ],
    [
      'a fixed term that a candidate displaces',
      small('y ~ x + a:b'),
      { candidates: ['I(a * b + x)', 'rare'] },
    ],
    ['degrees', {}, { method: 'degree', candidates: ['x', 'large'], degree: 5 }],
    ['forward', {}, { method: 'forward', candidates: ['c', 'kind:a', 'a', 'kind'] }],
  ])('%s', async (_, changes, options) => {
    const spec = { ...BASE, ...changes, se: 'jackknife' };
    const found = await search(spec, options);
    expect(found.models.length).toBeGreaterThan(3);
    for (const model of found.models) {
      const result = await estimate(data, {
        ...spec,
        formula: model.formula,
        sample: found.sample ?? undefined,
      });
      expect(result.n).toBe(found.n);
      expect(model.parameters).toBe(result.coefficients.filter(({ omitted }) => !omitted).length);
      expect(model.unidentified).toBe(Boolean(warningOf(result, 'unidentified-refit')));
      expectClose(model.ccv, result.fit.ccv, 1e-8);
      expectClose(model.cv, result.fit.cv, 1e-8);
    }
  });
});

it('tries the models that each method names', async () => {
  const tried = async (options) =>
    (await search(BASE, { candidates: ['a', 'b', 'c'], ...options })).models
      .map(({ added }) => added.join(''))
      .sort();
  expect(await tried({ method: 'nested' })).toEqual(['', 'a', 'ab', 'abc']);
  expect(await tried({ most: 2 })).toEqual(['', 'a', 'ab', 'ac', 'b', 'bc', 'c']);
  expect(await tried({ method: 'forward', most: 1 })).toEqual(['', 'a', 'b', 'c']);
  expect(await tried({ candidates: ['x', 'a', 'a'] })).toEqual(['', 'a']);
  expect(await tried({ method: 'degree', candidates: ['x'], degree: 2 })).toEqual(['', 'poly(x, 2)']);
});

/** ũ by literal refits. */
async function literalErrors(from, formula) {
  const errors = [];
  for (const g of new Set(from.g)) {
    const { coefficients } = await estimate(from, { formula, sample: `g != ${g}` });
    for (const i of indices(120).filter((row) => from.g[row] === g))
      errors[i] =
        from.y[i] - total(coefficients.map(({ term, estimate }) => estimate * (from[term]?.[i] ?? 1)));
  }
  return errors;
}

it.each([1, 2, 3])(
  'averages optimally, and gives each difference its standard error (seed %i)',
  async (seed) => {
    const from = simulate(seed);
    const { models, average } = await search(BASE, { candidates: ['a', 'b', 'c', 's'] }, undefined, from);
    const errors = await Promise.all(models.map(({ formula }) => literalErrors(from, formula)));
    const mixed = indices(120).map((i) => total(models.map(({ weight }, m) => weight * errors[m][i])));
    expectClose(total(models.map(({ weight }) => weight)), 1, 1e-12);
    expectClose(average.ccv, total(mixed.map((error) => error ** 2)), 1e-10);
    models.forEach(({ weight, differenceSe }, m) => {
      const slope = total(mixed.map((error, i) => error * errors[m][i]));
      expect(weight).toBeGreaterThanOrEqual(0);
      if (weight > 0) expectClose(slope, average.ccv, 1e-9);
      else expect(slope).toBeGreaterThan(average.ccv * (1 - 1e-9));
      const gaps = indices(12).map((g) =>
        total(from.g.map((id, i) => (id === g ? errors[m][i] ** 2 - errors[0][i] ** 2 : 0))),
      );
      const variance = total(gaps.map((gap) => (gap - total(gaps) / 12) ** 2)) / 11;
      if (m > 0) expectClose(differenceSe, Math.sqrt(12 * variance));
    });
    const fits = await Promise.all(models.map(({ formula }) => estimate(from, { formula })));
    for (const { term, estimate: value } of average.coefficients)
      expectClose(
        value,
        total(models.map(({ weight }, m) => weight * (termOf(fits[m], term)?.estimate ?? 0))),
      );
  },
);

it('ranks alike when short of memory, and says what it left out', async () => {
  const options = { candidates: ['a', 'b', 'treated'] };
  const [ample, tight] = [await search(BASE, options), await search(BASE, options, { room: 250, cvWork: 0 })];
  const ranking = ({ models }) =>
    models.map(({ formula, ccv, differenceSe }) => [formula, ccv, differenceSe]);
  expect(ranking(tight)).toEqual(ranking(ample));
  expect(tight.models.map(({ cv }) => cv)).toEqual(ample.models.map(({ cv }, m) => (m < 5 ? cv : null)));
  expect(tight.notes.join(' ')).toMatch(/only the leading 5 have it.*over the leading 3 models/);
});

it('tabulates the ranking, with a key in place of long names', async () => {
  const found = await search(BASE, {
    method: 'nested',
    candidates: ['a', 'I(b^2) + I(b^3) + I(b^4)', 'factor(s)'],
  });
  const { sections, notes } = STUDIES.search.table(found, '(1)');
  expect(sections[0].map(({ cells }) => cells[3].value)).toEqual(found.models.map(({ ccv }) => ccv));
  expect(sections[0].map(({ cells }) => cells[0].text).join()).toContain('[1, 2, 3]');
  expect(notes[0]).toBe('Candidates: [1] a; [2] I(b^2) + I(b^3) + I(b^4); [3] factor(s).');
  expect(notes.at(-1)).toContain('not adjusted');
});

it.each([
  ['no-ccv', { cluster: ['g', 't'] }, { candidates: ['a'] }],
  ['no-candidates', {}, { candidates: [] }],
  ['bad-candidate', {}, { candidates: ['a | t'] }],
  ['bad-candidate', {}, { candidates: ['a + b'], method: 'degree' }],
  ['exact-fit', {}, { candidates: ['y'] }],
  ['too-many-models', {}, { candidates: indices(13).map((power) => `I(a^${power})`) }],
])('refuses with %s', async (code, changes, options) => {
  await expect(search({ ...BASE, ...changes }, options)).rejects.toMatchObject({ code });
});
