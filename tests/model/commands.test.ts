import fc from 'fast-check';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { evaluateExpression } from '@compute/data/expression/evaluate';
import { commandOnOneLine, isCommand, translateCommand } from '@compute/model/commands/index';
import { createRandom } from '@compute/numerics/random';
import { commandData } from '@main/analysis/command-formula';
import { UserError } from '@shared/errors';
import { datasetOf } from '../support/dataset';
import { estimate, expectClose, termOf } from '../support/estimate';
import { hasR, runR } from '../support/r';
import { temporaryFolder } from '../support/server';

/** A simulated panel of 400 firms, of which every tenth is seen once. */
function simulate() {
  const random = createRandom(3);
  const rows = [];
  for (let id = 1; id <= 400; id++) {
    const level = random.normal();
    for (let t = 0; t < (id % 10 === 0 ? 1 : 3 + (id % 3)); t++) {
      const [x1, x2, z, error] = Array.from({ length: 4 }, () => random.normal());
      const e = z + error;
      const y = level + x1 + e + error * (1 + Math.abs(x1));
      const tenure = random.uniform() < 0.2 ? null : random.integer(9);
      rows.push({
        id,
        year: 2000 + 2 * t,
        state: id % 13,
        y,
        x1,
        x2,
        z,
        e,
        w: 1 + random.integer(4),
        tenure,
      });
    }
  }
  return Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]));
}

const DATA = simulate();
const PANEL = { unit: 'id', time: 'year', step: 2 };
const read = (command, panel = undefined) => translateCommand(command, commandData(datasetOf(DATA, panel)));
const IID = { formula: 'y ~ x1', se: 'iid' };
const BY_STATE = { se: 'cr1', cluster: ['state'] };

test.each([
  ['reg y x1', IID],
  ['. quietly eststo m1: regr y x1, noheader // the first', IID],
  ['* A comment\nqui: reg y /// the outcome\n  x1 /* not x2 */, vce(ols)', IID],
  ['. reg y x\n> 1', IID],
  ['#delimit ;\nreg y\n x1;', IID],
  ['reg y x1, r nocons l(90)', { formula: 'y ~ x1 - 1', se: 'hc1', level: 0.9 }],
  ['reg y x1, vce(hc3)', { ...IID, se: 'hc3' }],
  ['reg y x1, robust cl(sta)', { ...IID, ...BY_STATE }],
  ['reg y x1 [aw=w]', { ...IID, weights: 'w' }],
  ['reg y x1 [pweight = w] if year>2000', { ...IID, se: 'hc1', weights: 'w', sample: 'year > 2000' }],
  ['reg y x? ten z - w', { ...IID, formula: 'y ~ x1 + x2 + tenure + z + e + w' }],
  ['reg y-x2', { ...IID, formula: 'y ~ x1 + x2' }],
  ['reg y i.sta c.ten##c.ten', { ...IID, formula: 'y ~ factor(state) + tenure + I(tenure^2)' }],
  [
    'reg D.y L(1 2).x* c.z#c.(e ten)',
    { ...IID, formula: 'diff(y) ~ lag(x1) + lag(x1, 2) + lag(x2) + lag(x2, 2) + z:e + z:tenure' },
  ],
  ['areg y x1, a(id)', { ...IID, formula: 'y ~ x1 | id' }],
  [
    'reghdfe y x1, a(fe=id i.state#i.year, savefe) vce(cl state year)',
    { formula: 'y ~ x1 | id + state^year', se: 'cr1', cluster: ['state', 'year'] },
  ],
  ['xtreg y x1, fe i(id) r', { formula: 'y ~ x1 | id', se: 'cr1', cluster: ['id'] }],
  ['xtset state\nxtreg y x1, fe', { ...IID, formula: 'y ~ x1 | state' }],
  [
    'ivregress 2sls y x1 (e = z x2), small vce(cluster state) first',
    { formula: 'y ~ x1 | e ~ z + x2', ...BY_STATE },
  ],
  ['ivreg2 y (e=z) x1, cluster(state)', { formula: 'y ~ x1 | e ~ z', ...BY_STATE, se: 'cr0' }],
  ['ivreghdfe y (e=z), absorb(id) cluster(state)', { formula: 'y ~ 1 | id | e ~ z', ...BY_STATE }],
  ['> m <- fixest::feols(y ~ x1, # plain\n+ data = d)', IID],
  ['summary(feols(y ~ x1, d, "hetero"), cluster = ~state)', { ...IID, ...BY_STATE }],
])('%s', (command, keys) => {
  expect(read(command)).toMatchObject({ omissions: [] });
  expect(read(command).keys).toEqual(keys);
  expect(read(commandOnOneLine(command)).keys).toEqual(keys);
});

test.each([
  ["reg y x1 $controls `more'", [/\$controls/, /`more'/]],
  ['reg y x1 in 1/100', [/in 1\/100/]],
  ['reg y x1 if e(sample)', [/e\(sample\)/]],
  ['reg y x1 if !w == 1', [/!w == 1/]],
  ['reg y x1 if (tenure > 1) + (w > 1) == 2', [/no exact equivalent/]],
  ['reg y x1 if round(x2, 2) == 2', [/round/]],
  ['reg y x1 [fw=w]', [/that many times/]],
  ['reg y x1 [aw=1/w]', [/compute them/]],
  ['bysort state: reg y x1, hascons vce(bootstrap, reps(50))', [/bysort state/, /bootstrap/, /hascons/]],
  ['reghdfe y x1, absorb(id##c.year) cluster(state#year)', [/not clustered/]],
  ['keep if w > 1\nreg y x1', [/keep if w > 1/]],
  ['feols(y ~ x1, d[d$w > 1, ], vcov = "NW", ssc = ssc(K.adj = FALSE))', [/data =/, /NW/, /ssc/]],
])('%s lists what it loses', (command, omissions) => {
  expect(read(command).omissions).toEqual(omissions.map((pattern) => expect.stringMatching(pattern)));
});

test.each([
  ['reg y x', /could be short for x1 and x2/],
  ['reg y tenur3', /Did you mean "tenure"/],
  ['reg $y x1', /is a macro/],
  ['xtreg y x1', /random/],
  ['xtreg y x1, fe', /needs the panel/],
  ['ivregress liml y (e = z)', /only 2sls/],
  ['ologit y x1', /ologit cannot be read/],
  ['feols(f, d)', /written out/],
  ['feols(y ~ x3, d)', /no variable "x3"/],
])('%s is refused', (command, message) => {
  expect(() => read(command)).toThrow(message);
});

test('a formula is never taken for a command, and a cut command gets a message', () => {
  for (const formula of ['reg ~ x', 'lm ~ reg + n', 'y ~ lm(x)', 'n ~ by:x', 'reg * 2 ~ x', ''])
    expect(isCommand(formula)).toBe(false);
  for (const command of [
    'qui ivregress 2sls y i.state (e = z) [aw=w] if tenure > 2 & x1 < ., vce(cluster id) level(90)',
    'm = summary(feols(y ~ l(x1) | id, d, panel.id = ~id + year, subset = ~w > 1), se = "twoway")',
  ]) {
    for (let end = 0; end < command.length; end++) {
      try {
        read(command.slice(0, end));
      } catch (error) {
        expect(error, command.slice(0, end)).toBeInstanceOf(UserError);
      }
    }
  }
});

test('a command declares the panel that its lags need, and never replaces one', () => {
  const command = 'feols(y ~ l(x1), d, panel.id = ~state + year)';
  expect(read(command).panel).toEqual({ unit: 'state', time: 'year' });
  expect(read('xtset id year\nreg y L.x1').panel).toEqual({ unit: 'id', time: 'year' });
  expect(read(command, PANEL).panel).toBeUndefined();
  expect(read(command, PANEL).omissions).toEqual([expect.stringMatching(/already declared/)]);
});

test('if keeps the rows that Stata’s rule keeps, where missing is the largest number', () => {
  const values = [0, 1, 2, null];
  const pairs = values.flatMap((a) => values.map((b) => ({ a, b })));
  const dataset = datasetOf({
    a: pairs.map(({ a }) => a),
    b: pairs.map(({ b }) => b),
    y: pairs.map(() => 1),
  });
  const RELATIONS = {
    '<': (a, b) => a < b,
    '<=': (a, b) => a <= b,
    '>': (a, b) => a > b,
    '>=': (a, b) => a >= b,
    '==': (a, b) => a === b,
    '!=': (a, b) => a !== b,
  };
  const valueOf = (side, row) => (side === '1' ? 1 : (row[side] ?? Infinity));
  const comparison = ([left, operator, right]) => ({
    text: `${left} ${operator} ${right}`,
    holds: (row) => RELATIONS[operator](valueOf(left, row), valueOf(right, row)),
  });
  const side = fc.constantFrom('a', 'b', '1');
  const { condition } = fc.letrec<{ condition: ReturnType<typeof comparison> }>((again) => ({
    condition: fc.oneof(
      { maxDepth: 3 },
      fc.tuple(side, fc.constantFrom(...Object.keys(RELATIONS)), side).map(comparison),
      fc.constantFrom(
        { text: 'a', holds: (row) => row.a !== 0 },
        comparison(['a', '<', '.']),
        comparison(['b', '==', '.']),
      ),
      again('condition').map(({ text, holds }) => ({ text: `!(${text})`, holds: (row) => !holds(row) })),
      fc.tuple(again('condition'), fc.constantFrom('&', '|'), again('condition')).map(([a, operator, b]) => ({
        text: `(${a.text}) ${operator} (${b.text})`,
        holds: (row) => (operator === '&' ? a.holds(row) && b.holds(row) : a.holds(row) || b.holds(row)),
      })),
    ),
  }));
  const check = ({ text, holds }) => {
    const { sample } = translateCommand(`reg y a if ${text}`, commandData(dataset)).keys;
    expect([...evaluateExpression(sample, dataset).values].map(Boolean), sample).toEqual(pairs.map(holds));
  };
  fc.assert(fc.property(condition, check), { seed: 1, numRuns: 500 });
  expect(read('reg y x1 if ten > 5').keys.sample).toBe('tenure > 5 | isna(tenure)');
});

/** The program's figures for x1, as the translation predicts them. */
async function predicted(command) {
  const { keys, differences, omissions } = read(command, PANEL);
  expect(omissions).toEqual([]);
  const result = await estimate(DATA, keys, PANEL);
  const ratio = differences.reduce((product, { measure }) => product * (measure(result)?.ratio ?? 1), 1);
  const { estimate: slope, se, p } = termOf(result, 'x1');
  return { slope, se: se * ratio, p, ratio };
}

function inR(code) {
  const folder = temporaryFolder();
  const rows = DATA.id.map((_, row) => Object.values(DATA).map((values) => values[row] ?? 'NA'));
  writeFileSync(join(folder, 'd.csv'), [Object.keys(DATA), ...rows].join('\n'));
  const printed = runR(
    `d <- read.csv("d.csv")\nshow <- function(x) cat(sprintf("%.15g", x), "\\n")\n${code}`,
    folder,
  );
  return printed
    .trim()
    .split('\n')
    .map((line) => line.trim().split(' ').map(Number));
}

describe.skipIf(!hasR())('Stata’s formulas, computed literally in R', () => {
  // V = q (X'X)⁻¹ M (X'X)⁻¹, with every row and a dummy for every absorbed level.
  const SANDWICH = `
    N <- nrow(d)
    se <- function(X, by, q, Z = X) {
      H <- qr.fitted(qr(Z), X); B <- solve(crossprod(H)); b <- B %*% crossprod(H, d$y); u <- c(d$y - X %*% b)
      V <- if (is.null(by)) B * sum(u^2) / N else B %*% crossprod(rowsum(H * u, by)) %*% B
      show(c(b[2], sqrt(q * V[2, 2])))
    }
    cl <- function(G, K) G / (G - 1) * (N - 1) / (N - K)
    firms <- model.matrix(~ x1 + factor(id), d); states <- model.matrix(~ x1 + factor(state), d)
    X <- model.matrix(~ x1 + e, d); Z <- model.matrix(~ x1 + z, d)`;
  const CASES = [
    ['areg y x1, absorb(id)', 'se(firms, NULL, N / (N - 401))'],
    ['areg y x1, absorb(id) robust', 'se(firms, 1:N, N / (N - 401))'],
    ['areg y x1, absorb(id) cluster(id)', 'se(firms, d$id, cl(400, 401))'],
    ['areg y x1, absorb(state) cluster(state)', 'se(states, d$state, cl(13, 14))'],
    ['reghdfe y x1, absorb(state) cluster(state)', 'se(states, d$state, cl(13, 2))'],
    ['xtreg y x1, fe', 'se(firms, NULL, N / (N - 401))'],
    ['xtreg y x1, fe vce(robust)', 'se(firms, d$id, cl(400, 2))'],
    ['ivregress 2sls y x1 (e = z)', 'se(X, NULL, 1, Z)'],
    ['ivregress 2sls y x1 (e = z), vce(robust)', 'se(X, 1:N, 1, Z)'],
    ['ivregress 2sls y x1 (e = z), vce(cluster state)', 'se(X, d$state, 1, Z)'],
    ['ivregress 2sls y x1 (e = z), vce(cluster state) small', 'se(X, d$state, cl(13, 3), Z)'],
  ];

  test('are our standard errors times the stated factor', async () => {
    const expected = inR([SANDWICH, ...CASES.map(([, code]) => code)].join('\n'));
    for (const [at, [command]] of CASES.entries()) {
      const { slope, se } = await predicted(command);
      expectClose(slope, expected[at][0]);
      expectClose(se, expected[at][1]);
    }
    expect((await predicted(CASES[3][0])).ratio).toBe(1);
  });
});

async function agreesWithR(commands, prelude = '') {
  const expected = inR(
    prelude + commands.map((command) => `show(coef(summary(${command}))["x1", c(1, 2, 4)])`).join('\n'),
  );
  for (const [at, command] of commands.entries()) {
    const { slope, se, p, ratio } = await predicted(command);
    [slope, se, ...(ratio === 1 ? [p] : [])].forEach((figure, place) =>
      expectClose(figure, expected[at][place], 1e-6),
    );
  }
}

test.skipIf(!hasR())('lm gives the same figures in R', () =>
  agreesWithR(['lm(y ~ x1 + factor(state), d)', 'lm(y ~ x1, data = d, subset = tenure > 2, weights = w)']),
);

test.skipIf(!hasR('fixest'))('feols gives the same figures in fixest 0.13 or later', () =>
  agreesWithR(
    [
      'feols(y ~ x1 | id + year, d)',
      'feols(y ~ x1 | id + year, d, "hetero")',
      'feols(y ~ x1 | id + year, d, vcov = "cluster")',
      'feols(y ~ x1 | state + year, d, se = "twoway")',
      'feols(y ~ x1 | id + state^year, d)',
      'feols(y ~ x1 | id + state^year, data = d, cluster = "state", weights = ~w)',
      'feols(y ~ x1 + i(year, ref = 2002) | id, d, ~state, subset = ~tenure > 2)',
      'feols(y ~ x1 | id | e ~ z, d, cluster = d$state, weights = d$w)',
      'feols(y ~ x1, d, cluster = c("state", "id"), subset = d$year > 2000)',
      'feols(y ~ x1 + l(x2, 1:2) | year, d, panel.id = ~id + year)',
      'feols(y ~ x1 + l(x2) | year, d, panel.id = c("id", "year"), vcov = "cluster")',
      'feols(y ~ x1 | id, d, vcov = cluster ~ id, fixef.rm = "none")',
      'feols(y ~ x1, d, vcov = "hc3")',
    ],
    'library(fixest)\ncoef <- coeftable\n',
  ),
);
