import { describe, expect, test } from 'vitest';
import { evaluateExpression } from '@compute/data/expression/evaluate';
import { renameInExpression } from '@compute/data/expression/rename';
import { prepareDataset } from '@compute/data/prepare';
import { variablesUsedBy, withShownTerms } from '@compute/methods/framework/dependencies';
import { adviseOnSample } from '@compute/studies/compare/common-sample';
import { parseFormula } from '@compute/model/formula/parse';
import { printFormula } from '@compute/model/formula/print';
import { renameInModel } from '@contract/edits/rename-model';
import { datasetOf } from '../support/dataset';
import { estimate, expectClose } from '../support/estimate';
import { hasR, runR } from '../support/r';

const rows = Array.from({ length: 144 }, (_, row) => row);
const wave = (speed) => rows.map((row) => Math.round(1000 * Math.sin(speed * row * row + speed)) / 1000);
const DATA = {
  id: rows.map((row) => Math.floor(row / 6)),
  year: rows.map((row) => 2001 + (row % 6)),
  a: rows.map((row) => [1, 2, 2, 3, 2][row % 5]),
  b: rows.map((row) => Number(row % 7 > 2)),
  x: wave(1.1),
  z: wave(2.3),
  y: wave(3.7),
};
const NAMES = Object.keys(DATA);
const PANEL = { unit: 'id', time: 'year' };
const canonical = (text, names = NAMES) => printFormula(parseFormula(text, names));
const fit = (formula, more = {}) => estimate(DATA, { formula, se: 'iid', ...more }, PANEL);
const termsOf = async (formula) => (await fit(formula)).coefficients.map(({ term }) => term).join(' ');

describe('notation in formulas', () => {
  test.each([
    ['i.a', 'factor(a)'],
    ['ib2.a', 'factor(a, ref = 2)'],
    ['b2.a', 'factor(a, ref = 2)'],
    ['ib(last).a', 'factor(a, base = "last")'],
    ['ibn.a - 1', 'factor(a) - 1'],
    ['2.a', 'I(a == 2)'],
    ['i(2/3).a', 'I(a == 2) + I(a == 3)'],
    ['1.a#1.b', 'I(a == 1):I(b == 1)'],
    ['c.x', 'x'],
    ['c.x##c.z', 'x + z + x:z'],
    ['c.x#c.x', 'I(x^2)'],
    ['c.x##c.x##c.x', 'x + I(x^2) + I(x^3)'],
    ['(c.x#c.x)#c.x', 'I(x^3)'],
    ['a##b', 'factor(a) + factor(b) + factor(a):factor(b)'],
    ['a#c.x', 'factor(a):x'],
    ['ib2.a#c.x', 'factor(a):x'],
    ['i.a + a#b', 'factor(a) + factor(a):factor(b)'],
    ['ib2.a + x + a#c.x', 'factor(a, ref = 2) + x + factor(a, ref = 2):x'],
    ['i.(a b)', 'factor(a) + factor(b)'],
    ['a#c.(x z)', 'factor(a):x + factor(a):z'],
    ['(a c.z)#c.x', 'factor(a):x + z:x'],
    ['i.a*x', 'factor(a) + x + factor(a):x'],
    ['L.x + l2.x + F.x + f3.x', 'lag(x) + lag(x, 2) + lead(x) + lead(x, 3)'],
    ['D.x + D2.x + S2.x', 'diff(x) + diff(diff(x)) + diff(x, 2)'],
    ['LD.x + L2.D.x + LL.x', 'lag(diff(x)) + lag(diff(x), 2) + lag(x, 2)'],
    ['L(0/2).x', 'x + lag(x) + lag(x, 2)'],
    ['L.(x z)', 'lag(x) + lag(z)'],
    ['iL.a + cL.x#c.L.z', 'factor(lag(a)) + lag(x):lag(z)'],
    ['log(L.x) + ln(z)', 'log(lag(x)) + log(z)'],
    ['i(a) + i(year, 2003)', 'factor(a) + factor(year, ref = 2003)'],
    ['i(a, x)', 'factor(a):x'],
    ['i(year, b, ref = 2003)', 'factor(year, ref = 2003):b'],
    ['l(x, -1:1) + f(z) + d(z, 2)', 'lead(x) + x + lag(x) + lead(z) + diff(z, 2)'],
    ['as.factor(a) + scale(x)', 'factor(a) + std(x)'],
    ['relevel(factor(a), ref = "2")', 'factor(a, ref = "2")'],
    ['b*(year >= 2004)', 'b + I(year >= 2004) + b:I(year >= 2004)'],
    ['((a == 1) | (b == 1))', 'I(a == 1 | b == 1)'],
    ['x | i.id + a#i.year + factor(b)', 'x | id + a^year + b'],
    ['1 | L.x ~ L(2/3).x + i.a', '1 | lag(x) ~ lag(x, 2) + lag(x, 3) + factor(a)'],
  ])('%s is %s', (typed, own) => {
    expect(canonical(`y ~ ${typed}`)).toBe(`y ~ ${own}`);
    expect(canonical(`y ~ ${own}`, [])).toBe(`y ~ ${own}`);
  });

  test('the outcome takes operators', () => expect(canonical('D.y ~ D.x')).toBe('diff(y) ~ diff(x)'));

  test('a variable with a dotted name keeps its meaning', () => {
    const names = [...NAMES, 'L.y', 'i.year', '.'];
    expect(canonical('y ~ L.y + i.year + . + L.L.y', names)).toBe('y ~ L.y + i.year + `.` + lag(L.y)');
    expect(canonical('y ~ sd.x + I(2.e3 * x) + is.na(x)')).toBe('y ~ sd.x + I(2000 * x) + is.na(x)');
  });

  test.each([
    ['a#b', '(Intercept) a=2:b=0 a=3:b=0 a=1:b=1 a=2:b=1 a=3:b=1'],
    ['ib3.a#ib1.b', '(Intercept) a=1:b=0 a=2:b=0 a=3:b=0 a=1:b=1 a=2:b=1'],
    ['ib(last).a', '(Intercept) a=1 a=2'],
    ['ib(freq).a', '(Intercept) a=1 a=3'],
    ['i.a - 1', 'a=2 a=3'],
    ['ib(last).a##c.x', '(Intercept) a=1 a=2 x a=1:x a=2:x'],
    ['x + ibn.a#c.x', '(Intercept) x a=1:x a=2:x a=3:x'],
  ])("%s has Stata's columns", async (typed, columns) => {
    expect(await termsOf(`y ~ ${typed}`)).toBe(columns);
    expect(await termsOf(canonical(`y ~ ${typed}`))).toBe(columns);
  });

  test.each([
    ['i.yeer', 'Did you mean "i.year"?'],
    ['L.yeer', 'Did you mean "L.year"?'],
    ['o.a', 'Leave the term out'],
    ['ib(#2).a', 'by its value'],
    ['a##b#c.x', 'a##(b#c)'],
    ['x | c.z', 'id[year]'],
    ['x + (1 | id)', 'no random effects'],
    ['x + year > 2003', 'goes in parentheses'],
    ['i(year, ref = c(2001, 2002))', 'To pool levels'],
    ['i(year, keep = 2002)', 'no keep'],
    ['relevel(factor(a), 2)', 'as a place'],
    ['scale(x, scale = FALSE)', 'x - mean(x)'],
    ['l(x, 1, fill = 0)', 'A gap stays missing'],
    ['I(L(1/2).x)', 'Give one here'],
    ['L(1/99999).x', 'cannot be read'],
    ['sd(x)', 'The variance is'],
    ['bs(x)', 'no smooth splines'],
    ['.', 'first..last'],
  ])('%s is answered', (typed, answer) => expect(fit(`y ~ ${typed}`)).rejects.toThrow(answer));

  test('a test names its terms in either spelling', () => {
    const terms = ['L.x', 'i.a', 'l(z, 2)', 'c.x#c.z', 'a=2', 'x^2', 'D.x'];
    const spec = {
      formula: '',
      tests: [{ name: 't', terms }],
      combinations: [{ name: 'D.x', weights: { 'L.x': 1 } }],
    };
    expect(withShownTerms(spec, spec, datasetOf(DATA))).toMatchObject({
      tests: [{ terms: ['lag(x)', 'factor(a)', 'lag(z, 2)', 'x:z', 'a=2', 'x^2', 'D.x'] }],
      combinations: [{ weights: { 'lag(x)': 1 } }],
    });
  });

  test('a common sample keeps the meaning of the notation', async () => {
    const specs = ['L.x != .', 'F.x < .'].map((sample) => ({ formula: 'y ~ x', sample }));
    const models = await Promise.all(specs.map(async (spec) => ({ spec, result: await fit('y ~ x', spec) })));
    expect((await fit('y ~ x', { sample: adviseOnSample(models).sample })).n).toBe(96);
  });

  test('a cluster is a plain name', async () => {
    await expect(fit('y ~ x', { se: 'cr1', cluster: ['i.id'] })).rejects.toThrow('write id');
  });

  test.skipIf(!hasR('fixest'))(
    "fixest's notation gives fixest's estimates",
    { timeout: 60_000 },
    async () => {
      const formulas = [
        'y ~ i(a) + i(year, ref = 2003)',
        'y ~ i(a, x)',
        'y ~ x + i(a, x)',
        'y ~ i(year, x, 2003) | id',
        'y ~ i(a, i.b)',
        'y ~ i(a, i.b) - 1',
        'y ~ i(a) + i(a, i.b, ref = 2)',
        'y ~ i(a, i.year, ref = 2, ref2 = 2003)',
        'd(y) ~ l(x, -1:2) + f(z, 2) + d(z, 2)',
        'y ~ scale(x) + l(y) + as.factor(a)',
        'y ~ x * (year >= 2004)',
        'y ~ relevel(factor(a), ref = "2"):x',
      ];
      // fixest misreads a bare condition in a product, so it gets the spelling on which it agrees with lm.
      const printed = runR(
        `D <- data.frame(${NAMES.map((name) => `${name} = c(${DATA[name].join(',\n')})`)})
      for (text in c(${formulas.map((text) => `'${text.replace('* (', '* I(')}'`)}))
        cat(sprintf("%.12g", sort(coef(fixest::feols(as.formula(text), D, panel.id = ~id + year, notes = FALSE)))), "\\n")`,
        '.',
      ).split('\n');
      for (const [index, formula] of formulas.entries()) {
        const ours = (await fit(formula)).coefficients
          .flatMap((row) => row.estimate ?? [])
          .sort((a, b) => a - b);
        const theirs = printed[index].trim().split(' ').map(Number);
        expect(ours.length, formula).toBe(theirs.length);
        ours.forEach((value, at) => expectClose(value, theirs[at]));
      }
    },
  );
});

describe('notation in expressions', () => {
  const data = datasetOf({ x: [1, 5, null], w: [5, null, null], s: ['u', 'v', null] });

  test.each([
    ['missing(x)', [0, 0, 1]],
    ['mi(x, w)', [0, 1, 1]],
    ['~missing(s) && x ~= 1', [0, 1, 0]],
    ['x == .', [0, 0, 1]],
    ['x >= .', [0, 0, 1]],
    ['x != .', [1, 1, 0]],
    ['x < . & x > 2', [0, 1, 0]],
    ['. > x', [1, 1, 0]],
    ['inlist(x, 5, 7)', [0, 1, 0]],
    ['inlist(x, 1, .)', [1, 0, 1]],
    ['inlist(5, x, w)', [1, 1, 0]],
    ['inlist(s, "v", "")', [0, 1, 1]],
    ['inrange(x, 1, 4)', [1, 0, 0]],
    ['inrange(x, 2, .)', [0, 1, 0]],
    ['cond(missing(x), 0, x)', [1, 5, 0]],
    ['cond(x > 2, x, .)', [NaN, 5, NaN]],
    ['as.numeric(x > 2) + int(-1.5)', [-1, 0, NaN]],
    ['5.x', [0, 1, NaN]],
  ])('%s', (text, values) => expect([...evaluateExpression(text, data).values]).toEqual(values));

  test.each([
    ['cond(x > 2, 1, 0)', 'missing in 1 row'],
    ['x > .', 'missing(x)'],
    ['x == .a', 'missing(x)'],
    ['max(x, w)', "unlike Stata's"],
    ['x == T', 'TRUE'],
  ])('%s is answered', (text, answer) => expect(() => evaluateExpression(text, data)).toThrow(answer));

  test('a computed variable and a sample take it', async () => {
    const steps = [{ kind: 'compute' as const, name: 'g', expression: 'D.y / L.y' }];
    const { dataset } = prepareDataset(datasetOf(DATA), steps, PANEL);
    expect(dataset.columns.at(-1)).toMatchObject({ definition: 'diff(y)/lag(y)', computedFrom: ['y'] });
    expect((await fit('y ~ x', { sample: 'L.z != .' })).n).toBe(120);
    expect(variablesUsedBy({ formula: 'y ~ i.a#cL.x', sample: 'L.z < .' }, NAMES)).toEqual([
      'y',
      'a',
      'x',
      'z',
    ]);
  });
});

test.each([
  ['y ~ L.x + i.a##c.x + L(1/2).(x z)', 'x', 'w', NAMES, 'y ~ L.w + i.a##c.w + L(1/2).(w z)'],
  ['y ~ L.x', 'x', 'net pay', NAMES, 'y ~ L.`net pay`'],
  ['y ~ L.x + x', 'x', 'w', [...NAMES, 'L.x'], 'y ~ L.x + w'],
  ['y ~ L.x', 'x', 'w', [...NAMES, 'L.w'], 'y ~ L.`w`'],
  ['y ~ L.x + z', 'z', 'L.x', NAMES, 'y ~ L.`x` + L.x'],
])('renaming in %s: %s to %s', (text, from, to, names, renamed) => {
  expect(renameInExpression(text, from, to, names)).toBe(renamed);
});

test('a rename follows the notation through a model', () => {
  const modelOn = (x) => ({
    formula: `y ~ L.${x}`,
    sample: `F.${x} < .`,
    tests: [{ name: 't', terms: [`L.${x}`, `lag(${x})`] }],
  });
  const model = modelOn('x');
  renameInModel(model, 'x', 'w', NAMES);
  expect(model).toEqual(modelOn('w'));
});
