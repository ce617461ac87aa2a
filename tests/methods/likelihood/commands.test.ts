import { differencesInWords } from '@compute/model/commands/differences';
import { translateCommand } from '@compute/model/commands/index';
import { commandData } from '@main/analysis/command-formula';
import { expect, test } from 'vitest';
import { datasetOf } from '../../support/dataset';
import { estimate, expectClose, termOf } from '../../support/estimate';
import { simulatedOutcomes } from './simulated-outcomes';

const data = simulatedOutcomes();
const read = (command) => translateCommand(command, commandData(datasetOf(data)));
const COUNTS = { formula: 'count ~ x', estimator: 'poisson', se: 'iid' };
const BINARY = { formula: 'any ~ x', estimator: 'logit', se: 'iid' };

test.each([
  ['poisson count x, e(po) irr nolog', { ...COUNTS, offset: 'log(pop)' }],
  ['poisson count x [pw = w], offset(z)', { ...COUNTS, offset: 'z', weights: 'w', se: 'hc1' }],
  ['ppmlhdfe count x, a(id year) d', { ...COUNTS, formula: 'count ~ x | id + year', se: 'hc1' }],
  ['ppmlhdfe count x, vce(cluster c)', { ...COUNTS, se: 'cr1', cluster: ['c'] }],
  ['logistic any x, vce(oim)', BINARY],
  ['probit any x, r', { ...BINARY, estimator: 'probit', se: 'hc1' }],
  ['glm(any ~ x, binomial, d)', BINARY],
  ['feglm(any ~ x, d, family = "probit")', { ...BINARY, estimator: 'probit' }],
  [
    'glm(count ~ x + offset(z), poisson(link = "log"), d, offset = log(d$pop))',
    { ...COUNTS, offset: 'log(pop) + z' },
  ],
  ['glm(count ~ x, data = d)', { formula: 'count ~ x', se: 'iid' }],
])('%s', (command, keys) => {
  expect(read(command).keys).toEqual(keys);
  expect(read(command).omissions).toEqual([]);
});

// The coefficient of x and its standard error, in R with fixest 0.14.2.
test.each([
  ['glm(count ~ x + d + offset(log(pop)), poisson, d)', 0.31236874, 0.041841445],
  ['glm(any ~ x + d, data = d, family = binomial(link = "probit"))', 0.39224161, 0.088103572],
  ['feglm(any ~ x + d, d, "logit")', 0.63832297, 0.14850913],
  ['feglm(any ~ x + d | year, d, binomial("probit"), cluster = ~c)', 0.41581595, 0.11511918],
  ['fepois(count ~ x + d | id + year, d, vcov = "hetero")', 0.33791, 0.096205793],
  ['fepois(count ~ x + d | id + year, d, cluster = ~c, weights = ~w)', 0.29406359, 0.11722107],
])('%s has R’s figures, once any stated factor is applied', async (command, coefficient, se) => {
  const { keys, differences } = read(command);
  const result = await estimate(data, keys);
  const factor = differences.reduce((product, { measure }) => product * (measure(result)?.ratio ?? 1), 1);
  // R stops iterating sooner, and takes its variance from the step before the last.
  expectClose(termOf(result, 'x').estimate, coefficient, 1e-4);
  expectClose(termOf(result, 'x').se * factor, se, 1e-4);
});

test.each([
  ['poisson count x, vce(cluster c)', /no correction .* 0\.9979 times these.*normal distribution/],
  ['probit any x', /observed information/],
  ['glm(count ~ x, poisson, d, weights = w)', /scale the weights/],
  ['fepois(count ~ x | id, d, offset = ~log(pop))', /\(n − 1\)\/\(n − K\)/],
])('%s says what differs', async (command, words) => {
  const { keys, differences } = read(command);
  expect(differencesInWords(differences, await estimate(data, keys)).join(' ')).toMatch(words);
});

test('what cannot be carried over is refused or listed', async () => {
  expect(() => read('glm(any ~ x, binomial("cloglog"), d)')).toThrow(/cannot be estimated/);
  expect(() => read('poisson count x, offset(z) exposure(pop)')).toThrow(/not both/);
  expect(() => read('glm(count ~ x + offset(log(popp)), poisson, d)')).toThrow(/Did you mean "pop"/);
  expect(read('glm(count ~ x, quasipoisson, d)').omissions).toEqual([expect.stringMatching(/dispersion/)]);
  expect(read('fepois(count ~ x, d, offset = other)').omissions).toEqual([expect.stringMatching(/offset/)]);
  const typed = { estimator: 'poisson', formula: 'count ~ x + offset(log(pop))' };
  await expect(estimate(data, typed)).rejects.toThrow('"offset": ');
});
