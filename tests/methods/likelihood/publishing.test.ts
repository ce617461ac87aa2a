import { estimateWithAdvice } from '@compute/methods/framework/estimate';
import { inRatios } from '@compute/methods/framework/ratios';
import { ownFigureOf } from '@compute/methods/framework/reading';
import { switchTo } from '@compute/methods/framework/switching';
import { createRandom } from '@compute/numerics/random';
import { serialRuntime } from '@compute/numerics/runtime';
import { drawModelFigure } from '@compute/publish/report/figures';
import { methodsParagraph } from '@compute/publish/report/methods';
import { buildRegressionTable } from '@compute/publish/tables/regression';
import { loadExample } from '@main/examples/index';
import { proseText } from '@shared/citations';
import { describe, expect, test } from 'vitest';
import { datasetOf } from '../../support/dataset';
import { expectClose, termOf, warningOf } from '../../support/estimate';

const example = loadExample('crashes');
const crashes = Object.fromEntries(example.dataset.columns.map(({ name, values }) => [name, [...values]]));
const random = createRandom(3);
const each = (value) => crashes.town.map((_, row) => value(row));
const data = {
  ...crashes,
  bad: each((row) => Number(crashes.crashes[row] > 15)),
  rare: each((row) => Math.floor(crashes.crashes[row] ** 2 / 100)),
  closed: each((row) => Number(crashes.crashes[row] < 10 && row % 7 === 0)),
  first: each((row) => (crashes.town[row] > 40 ? null : 2014 + (crashes.town[row] % 3))),
  age: each(() => 18 + Math.floor(40 * random.uniform() ** 2)),
  score: each(() => random.integer(11)),
  rating: each(() => Math.floor(5 * random.uniform() ** 3)),
  wet: each((row) => Number(crashes.rain[row] > 1)),
};

async function fit(spec, name = '(1)') {
  const { result } = await estimateWithAdvice(datasetOf(data), spec, serialRuntime, { allowSlow: true });
  return { ...result, name, spec };
}
const poisson = (formula, more = {}) => ({ formula, estimator: 'poisson', cluster: ['town'], ...more });
const fixed = (spec, { changes }) =>
  Object.fromEntries(Object.entries({ ...spec, ...changes }).filter(([, value]) => value != null));

function tableOf(results, choices = {}) {
  const { header, sections, notes } = buildRegressionTable({ id: 't', title: '', ...choices }, results);
  const lines = [...header, ...sections.flat()].map(({ cells }) => cells.map((c) => c.text + (c.mark ?? '')));
  const row = (label, below = 0) => lines[lines.findIndex(([first]) => first === label) + below]?.slice(1);
  return { lines, row, note: notes[0] };
}

const totalOf = (name, cameras) =>
  data[name].reduce((sum, value, row) => sum + (data.cameras[row] === cameras ? value : 0), 0);

describe('ratios', () => {
  test('a rate ratio is the ratio of two rates, with the textbook standard error and interval', async () => {
    const result = await fit(poisson('crashes ~ cameras', { offset: 'log(population)', se: 'iid' }));
    const [on, off] = [1, 0].map((cameras) => totalOf('crashes', cameras));
    const ratio = on / totalOf('population', 1) / (off / totalOf('population', 0));
    const spread = Math.sqrt(1 / on + 1 / off);
    const shown = termOf(inRatios(result, true), 'cameras');
    expectClose(shown.estimate, ratio);
    expectClose(shown.se, ratio * spread);
    expectClose(shown.upper, ratio * Math.exp(1.959963985 * spread));
    expect(shown.p).toBe(termOf(result, 'cameras').p);
    expect(tableOf([result]).note).toMatch(/inverse of the information matrix.*from the normal distribution/);
  });

  test('an odds ratio is the cross-product of the two-by-two table', async () => {
    const result = await fit({ formula: 'bad ~ cameras', estimator: 'logit', ratios: true });
    const odds = (cameras) => {
      const events = totalOf('bad', cameras);
      return events / (data.cameras.filter((value) => value === cameras).length - events);
    };
    expect(tableOf([result]).row('cameras')[0]).toMatch((odds(1) / odds(0)).toFixed(3));
  });

  test('a vast baseline is printed with an exponent', async () => {
    const result = await fit(poisson('crashes ~ year', { ratios: true }));
    const [text] = tableOf([result]).row('Intercept');
    expect(text).toMatch(/^\d\.\d\de\d+\**$/);
    expect(Math.log(parseFloat(text))).toBeCloseTo(termOf(result, '(Intercept)').estimate, 2);
  });

  test.each(['probit', 'ols'])('%s refuses them', async (estimator) => {
    await expect(fit({ formula: 'bad ~ cameras', estimator, ratios: true })).rejects.toThrow('"ratios"');
  });

  test('a mixed table says which columns are ratios, and converts second errors and combinations', async () => {
    const combinations = [{ name: 'Twice', weights: { cameras: 2 } }];
    const spec = poisson('crashes ~ cameras | town + year', { offset: 'log(population)', combinations });
    const results = [
      await fit({ formula: 'crashes ~ cameras | town + year', cluster: ['town'] }),
      await fit(spec, '(2)'),
      await fit({ formula: 'bad ~ cameras', estimator: 'probit' }, '(3)'),
    ];
    const [plain, shown] = [tableOf(results), tableOf(results, { ratios: true })];
    const { estimate, se } = termOf(results[1], 'cameras');
    const stars = /\**$/.exec(plain.row('cameras')[1])[0];
    expect(shown.row('cameras')).toEqual(plain.row('cameras').with(1, Math.exp(estimate).toFixed(3) + stars));
    expect(shown.row('cameras', 1)[1]).toBe(`(${(Math.exp(estimate) * se).toFixed(3)})`);
    expect(shown.row('Twice')[1]).toMatch(Math.exp(2 * estimate).toFixed(3));
    expect(shown.lines[1]).toEqual(['', 'Coefficient', 'Rate ratio', 'Coefficient']);
    expect(shown.row('Estimator')).toEqual(['Least squares', 'Poisson', 'Probit']);
    expect(
      ['R²', 'Pseudo-R²', 'WCCV', 'WCCV deviance'].map((label) => shown.row(label).map(Boolean)),
    ).toEqual([
      [true, false, false],
      [false, true, true],
      [true, false, false],
      [false, true, false],
    ]);
    expect(shown.note).toMatch(
      /the offset is log\(population\).*rate ratios.*linearised jackknife, clustered/,
    );
    expect(plain.lines.flat().join() + plain.note).not.toMatch(/ate ratio/);
    expect(tableOf(results.slice(0, 1), { ratios: true })).toMatchObject({
      lines: tableOf([results[0]]).lines,
    });

    const second = await fit({ ...spec, se: 'cr1' });
    const { sections } = buildRegressionTable({ id: 't', title: '', ratios: true }, [results[1]], {
      seconds: [second],
    });
    expectClose(sections[0][2].cells[1].value, Math.exp(estimate) * termOf(second, 'cameras').se);
  });
});

test('a separated term is called so in its row, its Yes/No row, the note and the report', async () => {
  const result = await fit(poisson('rare ~ cameras + closed | year'));
  const rows = data.closed.filter(Boolean).length;
  const { row, note } = tableOf([result]);
  expect(row('closed')).toEqual(['separated']);
  const collapsed = tableOf([result], { collapsed: ['closed'] });
  expect(collapsed.row('closed')).toEqual(['Separated']);
  const report = proseText(methodsParagraph([result]));
  for (const text of [note, collapsed.note, report]) {
    expect(text).toMatch(new RegExp(`${rows} separated observations.*closed has no finite estimate`));
    expect(text).toContain('linearised');
    expect(text).not.toContain('collinear');
  }
});

describe('the note under least squares', () => {
  const noteOf = async (spec) => (await fit(spec)).notes.find(({ code }) => code.endsWith('-outcome'));

  test.each([
    ['rare ~ cameras | town', 'poisson'],
    ['bad ~ cameras | year', 'logit'],
    ['I(crashes > 12) ~ cameras', 'logit'],
  ])('%s offers %s, which runs without what it cannot take', async (formula, estimator) => {
    const tests = [{ name: 'All', terms: ['cameras'], bootstrap: { draws: 99 } }];
    const spec = {
      formula,
      cluster: ['town'],
      se: 'cr2',
      bootstrap: { terms: ['cameras'], draws: 99 },
      tests,
    };
    const { fix, message } = await noteOf(spec);
    expect(message).toContain('removes the kind of standard error and the bootstrap');
    const result = await fit(fixed(spec, fix));
    expect([result.estimator, result.tests.length, result.notes]).toEqual([estimator, 1, []]);
  });

  test.each([
    'age ~ cameras',
    'score ~ cameras',
    'rating ~ cameras',
    'rain ~ cameras',
    'bad ~ cameras | town',
    'wet ~ rain',
    'rare ~ 1 | cameras ~ rain',
  ])('%s has none', async (formula) => expect(await noteOf({ formula })).toBeUndefined());
});

describe('event studies', () => {
  const eventStudy = { unit: 'town', time: 'year', firstTreated: 'first', window: [-3, 3] };

  test('the example finds its true ratio, and its plots are drawn about 1', async () => {
    const [pooled, within, study] = await Promise.all(
      example.document.models.map(async ({ id: _id, ...spec }) => inRatios(await fit(spec), true)),
    );
    expect(termOf(pooled, 'cameras').upper).toBeGreaterThan(1);
    const { lower, upper } = termOf(within, 'cameras');
    expect([lower < 0.8, upper > 0.8, upper < 1]).toEqual([true, true, true]);
    const { data: drawn } = ownFigureOf(study, 'event-study').draw(study);
    expect(drawn).toMatchObject({ neutral: 1, yName: 'Rate ratio of crashes' });
    expect(drawn.points.find(({ reference }) => reference).value).toBe(1);
    for (const { value, pointwise, simultaneous } of drawn.points.filter(({ reference }) => !reference)) {
      const ends = [simultaneous[0], pointwise[0], value, pointwise[1], simultaneous[1]];
      expect(ends).toEqual(ends.toSorted((a, b) => a - b));
    }
    const figure = drawModelFigure({ kind: 'coefficients' }, within);
    expect(figure.title).toBe('Rate ratios of model (1)');
    expect(figure.svg).toContain('Rate ratio and 95% interval');
  });

  test('staggered treatment is warned of, with no button that would leave Poisson', async () => {
    const warning = warningOf(await fit(poisson('crashes ~ 1', { eventStudy })), 'staggered-adoption');
    expect([warning.message, warning.fix]).toEqual([
      expect.stringContaining('least squares only'),
      undefined,
    ]);
  });

  test('a robust method is refused, and given up in a switch', async () => {
    const robust = { ...eventStudy, method: 'callaway-santanna', comparison: 'never' };
    const spec = poisson('crashes ~ 1', { eventStudy: robust });
    const error = await fit(spec).catch((failure) => failure);
    expect(error.message).toContain('is for least squares only');
    expect((await fit(fixed(spec, error.extra.fix))).methods).toEqual(['poisson', 'event-study']);
    expect(switchTo({ formula: 'crashes ~ 1', eventStudy: robust }, 'poisson')).toEqual({
      changes: { estimator: 'poisson', eventStudy, cluster: ['town'] },
      removed: ['the method “Callaway and Sant’Anna”'],
    });
  });
});

test('a lagged outcome is warned of, with no button that would fit a linear model', async () => {
  const dataset = datasetOf(data, { unit: 'town', time: 'year' });
  const spec = poisson('crashes ~ lag(crashes) | town');
  const { result } = await estimateWithAdvice(dataset, spec, serialRuntime, { allowSlow: true });
  const { message, fix } = warningOf(result, 'dynamic-panel');
  expect([message, fix]).toEqual([expect.stringContaining('only in a linear model'), undefined]);
});

test('a switch keeps the offset and the ratios only where they have a meaning', () => {
  const spec = poisson('bad ~ cameras', { offset: 'rain', ratios: true });
  expect(['logit', 'probit', 'ols'].map((estimator) => switchTo(spec, estimator).removed)).toEqual([
    [],
    ['the ratios'],
    ['the ratios', 'the offset'],
  ]);
});
