import { createRandom } from '@compute/numerics/random';
import { expect, test } from 'vitest';
import { indices } from '../../support/dense';
import { drawOutcome, separatedByProgramme } from '../../support/dense-likelihood';
import { estimate, expectClose, termOf, warningOf } from '../../support/estimate';
import { filterRows, withoutSingletons } from '../../support/panel';

/** Simulated, with so few rows and such rare values that most draws have separation. */
function sparseDraw(family, seed) {
  const random = createRandom(seed);
  const rows = indices(18 + random.integer(16));
  const rare = (value) => rows.map(() => (random.uniform() < 0.15 ? value() : 0));
  const data = {
    x: rows.map(() => Math.round(10 * random.normal()) / 10),
    dummy: rare(() => 1),
    amount: rare(() => random.integer(40) - 5),
    a: rows.map(() => random.integer(5)),
    b: rows.map(() => random.integer(4)),
    c: rows.map(() => random.integer(3)),
  };
  const y = rows.map((i) => drawOutcome(family, data.x[i] - data.dummy[i] - 0.5, random));
  const effects = ['a', 'b', 'c'].slice(0, random.integer(4));
  return {
    data: { ...data, y, row: rows },
    model: { family, regressors: ['x', 'dummy', 'amount'], effects },
  };
}

function rowsLeft(data, model) {
  const rest = withoutSingletons(data, model.effects);
  if (rest.y.length === 0) return [];
  const separated = separatedByProgramme(rest, model);
  return separated.includes(true)
    ? rowsLeft(
        filterRows(rest, (i) => !separated[i]),
        model,
      )
    : rest.row;
}

test.each(['poisson', 'logit', 'probit'])(
  '%s drops the rows that a linear programme finds',
  async (family) => {
    let withSeparation = 0;
    for (let seed = 1; seed <= 60; seed++) {
      const { data, model } = sparseDraw(family, seed);
      const formula = ['y ~ x + dummy + amount', model.effects.join(' + ')].filter(Boolean).join(' | ');
      const left = rowsLeft(data, model);
      const result = await estimate(data, { estimator: family, formula, se: 'iid' }).catch((error) => error);
      if (left.length === 0) expect(['separated', 'no-rows', 'constant-outcome']).toContain(result.code);
      else if (result.code !== 'exact-fit') expect(result.n, `seed ${seed}`).toBe(left.length);
      if (result.warnings && warningOf(result, 'separation')) withSeparation++;
    }
    expect(withSeparation).toBeGreaterThan(15);
  },
);

/** Simulated counts. Those in category 2 are all zero, and there `a` exceeds `b`, which it equals elsewhere. */
function planted(rows = 600) {
  const random = createRandom(7);
  const [x, b] = [0, 1].map(() => indices(rows).map(() => random.normal()));
  const [g, t, kind] = [12, 6, 4].map((count) => x.map(() => random.integer(count)));
  const y = x.map((value, i) => (kind[i] === 2 ? 0 : drawOutcome('poisson', 0.5 * value, random)));
  const a = b.map((value, i) => value + (kind[i] === 2 ? random.uniform() ** 3 + 1e-4 : 0));
  return { y, x, a, b, g, t, kind, zero: kind.filter((level) => level === 2).length };
}

test.each([
  ['x + factor(kind)', 'kind=2'],
  ['x + a + b', 'b'],
  ['x + I(1e9 * (kind == 2))', 'I(1000000000 * (kind == 2))'],
])('with %s, the result is that of the other rows, and names what is lost', async (terms, lost) => {
  const { zero, ...data } = planted();
  const spec = { estimator: 'poisson', formula: `y ~ ${terms} | g + t`, cluster: ['g'] };
  const [result, rest] = [await estimate(data, spec), await estimate(data, { ...spec, sample: 'kind != 2' })];
  expect(result.sample.dropped).toMatchObject([{ reason: 'separated', rows: zero }]);
  expect(result.likelihood.separatedTerms).toEqual([lost]);
  expect(warningOf(result, 'separation').message).toContain(`${lost} has no finite estimate`);
  expect(result.likelihood.entangledTerms).toEqual(lost === 'b' ? ['a'] : undefined);
  expect(warningOf(result, 'separation').message.includes('includes the effect of b')).toBe(lost === 'b');
  expect(warningOf(result, 'omitted')).toBeUndefined();
  for (const key of ['estimate', 'se', 'df']) expectClose(termOf(result, 'x')[key], termOf(rest, 'x')[key]);
});

test('a separated reference level is named, not the level that takes its place', async () => {
  const { zero: _zero, ...data } = planted();
  const kind = data.kind.map((level) => (level + 2) % 4);
  const result = await estimate({ ...data, kind }, { estimator: 'poisson', formula: 'y ~ factor(kind)' });
  expect(result.likelihood.separatedTerms).toEqual(['the first level of factor(kind)']);
});

test('levels of a fixed effect that are all zero are counted apart, with no warning', async () => {
  const { zero, ...data } = planted();
  const result = await estimate(data, { estimator: 'poisson', formula: 'y ~ x | kind + t', cluster: ['g'] });
  expect(result.sample.dropped).toMatchObject([{ reason: 'constant-level', rows: zero }]);
  expect(warningOf(result, 'separation')).toBeUndefined();
});

test.each(['logit', 'probit'])(
  'a %s whose outcome a term predicts in every row is refused',
  async (estimator) => {
    const { x } = planted();
    await expect(
      estimate({ x, y: x.map((value) => Number(value > 0.3)) }, { estimator, formula: 'y ~ x' }),
    ).rejects.toThrow('predict the outcome perfectly');
  },
);
