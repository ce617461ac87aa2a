import { variablesUsedBy } from '@compute/methods/framework/dependencies';
import { renameInExpression } from '@compute/data/expression/rename';
import { differencesBetween } from '@compute/inference/cross-validation/comparable';
import { translateCommand } from '@compute/model/commands/index';
import { parseFormula } from '@compute/model/formula/parse';
import { printFormula } from '@compute/model/formula/print';
import { methodsParagraph } from '@compute/publish/report/methods';
import { buildRegressionTable } from '@compute/publish/tables/regression';
import { commandData } from '@main/analysis/command-formula';
import * as edits from '@renderer/models/builder/formula-edits';
import { expect, test } from 'vitest';
import { datasetOf } from '../support/dataset';
import { indices } from '../support/dense';
import { estimate } from '../support/estimate';
import { simulatedPanel } from '../support/panel';

const NAMES = ['y', 'x', 'a', 'b', 'id', 't', 'u'];
const parse = (effects) => parseFormula(`y ~ x | ${effects}`, NAMES);
const effectsIn = (formula) => printFormula(formula).replace(/^y ~ x( \| )?/, '');

test.each([
  ['id[t]+t', 'id[t] + t'],
  ['id[ t,t**2 ]', 'id[t, t^2]'],
  ['a^b[log(t), t - 2000]', 'a^b[log(t), t - 2000]'],
  ['id[[t]] + a', 'a + id[[t]]'],
  ['id[[t]] + id + id[u, t]', 'id[t, u]'],
  ['i.id##c.t', 'id[t]'],
  ['c.t#id', 'id[[t]]'],
  ['a#b##c.(t u)', 'a^b[t, u]'],
  ['id##c.t##c.t', 'id[t, t^2]'],
  ['id#c.t#c.u', 'id[[t * u]]'],
])('%s is read as %s', (typed, printed) => {
  expect(effectsIn(parse(typed))).toBe(printed);
  expect(parse(printed)).toEqual(parse(typed));
});

test.each([
  ['id[t', /never closed/],
  ['id[[t]', /never closed/],
  ['id[]', /the variable of the slope/],
  ['id[t u]', /a comma or \]/],
  ['a[t]^b', /a\^b\[t\]/],
  ['c.t', /needs the levels/],
  ['a##b#c.t', /which slopes/],
])('%s is refused', (typed, message) => expect(() => parse(typed)).toThrow(message));

test('slopes are dependencies, and are renamed', () => {
  const formula = 'y ~ x | id[t, t^2] + a[[u]]';
  expect(variablesUsedBy({ formula }, NAMES).sort()).toEqual(['a', 'id', 't', 'u', 'x', 'y']);
  expect(renameInExpression(formula, 't', 'my t')).toBe('y ~ x | id[`my t`, `my t`^2] + a[[u]]');
});

const data = simulatedPanel(3, { years: 8 });

test.each([
  ['reghdfe y x, absorb(unit##c.ye sector#c.z)', 'y ~ x | unit[year] + sector[[z]]'],
  ['reghdfe y x, absorb(FE=i.unit##c.(year z))', 'y ~ x | unit[year, z]'],
  ['feols(y ~ x | unit[year, z] + sector[[z]], d)', 'y ~ x | unit[year, z] + sector[[z]]'],
])('%s is translated', (command, formula) => {
  const { keys, omissions, differences } = translateCommand(command, commandData(datasetOf(data)));
  expect([keys.formula, omissions]).toEqual([formula, []]);
  expect(differences.map(({ rule }) => rule).join()).toContain('absorbed slopes');
});

test('too many unit trends as terms get a fix that absorbs them', async () => {
  const rows = indices(2004);
  const many = {
    id: rows.map((i) => i >> 2),
    t: rows.map((i) => i % 4),
    x: rows.map(Math.sin),
    y: rows.map((i) => Math.cos(i * i)),
  };
  const formula = 'y ~ x + factor(id):t';
  const { message, extra } = await estimate(many, { formula }).catch((error) => error);
  expect(message).toContain('(y ~ x | id[t])');
  const { term, variable, slopes } = extra.fix;
  expect(printFormula(edits.absorb(parseFormula(formula, NAMES), term, variable, slopes))).toBe(
    'y ~ x | id[t]',
  );
});

test('the builder keeps slopes with their effect', () => {
  const formula = parse('id[t] + a + b[[u]]');
  expect(effectsIn(edits.withFixedEffects(formula, [['a'], ['id']]))).toBe('a + id[t] + b[[u]]');
  expect(effectsIn(edits.withFixedEffects(formula, [['a']]))).toBe('a + b[[u]]');
  expect(effectsIn(edits.combineFixedEffect(formula, 0, ['a']))).toBe('id^a[t] + b[[u]]');
  expect(effectsIn(edits.withEffectSlopes(formula, 2, []))).toBe('id[t] + a');
});

test('models are comparable only with the same nested slopes', async () => {
  const differ = async (...effects) => {
    const results = [];
    for (const text of effects)
      results.push(await estimate(data, { formula: `y ~ x | ${text}`, cluster: ['cluster'] }));
    return differencesBetween(results).map(({ aspect }) => aspect);
  };
  expect(await differ('cluster', 'cluster[year]')).toEqual(['effects']);
  expect(await differ('cluster[year]', 'cluster[[year]]')).toEqual(['effects']);
  expect(await differ('cluster[year, z]', 'cluster[z, year] + sector[year]')).toEqual([]);
});

test('tables and the report name the slopes', async () => {
  const results = [];
  for (const name of ['cluster', 'cluster[year]', 'sector[[z]]'])
    results.push(await estimate(data, { name, formula: `y ~ x | ${name}`, cluster: ['cluster'] }));
  const { sections, notes } = buildRegressionTable({ id: 't', title: '' }, results);
  expect(sections[1].map(({ cells }) => cells.map(({ text }) => text))).toEqual([
    ['cluster fixed effects', 'Yes', 'Yes', 'No'],
    ['cluster × year slopes', 'No', 'Yes', 'No'],
    ['sector × z slopes', 'No', 'No', 'Yes'],
  ]);
  expect(notes.join(' ')).toContain('each level has a slope of its own');
  expect(methodsParagraph([results[1]]).join('')).toContain(
    'with fixed effects for cluster, and a separate slope on year for each level of cluster',
  );
});
