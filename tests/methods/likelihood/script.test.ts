import { saveVariables } from '@compute/methods/framework/save';
import { serialRuntime } from '@compute/numerics/runtime';
import { stataScript } from '@main/export/replication/stata-script';
import { describe, expect, test } from 'vitest';
import { expectReplicated, planOf, replicate } from '../../export/r-script';
import { datasetOf } from '../../support/dataset';
import { expectClose, TWO_STAGE_SE_KINDS as KINDS } from '../../support/estimate';
import { hasR } from '../../support/r';
import { simulatedOutcomes } from './simulated-outcomes';

const plain = simulatedOutcomes();
const { id, year, x, z, count, any } = plain;
const data = {
  ...plain,
  first: id.map((unit) => (unit < 12 ? 5 : null)),
  calendar: year.map((t) => t + 2001),
  // Separation by a dummy, by the difference of two terms, by a whole level, and by the effects together.
  rare: id.map((unit, i) => Number(unit < 3 && count[i] === 0 && any[i] === 0)),
  near: z.map((value, i) => value + (id[i] > 20 && any[i] ? Math.abs(x[i]) : 0)),
  none: count.map((value, i) => (id[i] === 5 ? 0 : value)),
  period: year.map((t, i) => (id[i] < 4 && t < 8 ? t + 20 : t)),
  apart: count.map((value, i) => (id[i] < 4 && year[i] >= 8 ? 0 : value)),
};
const eventStudy = { unit: 'id', time: 'year', firstTreated: 'first', window: [-2, 2] };
const cluster = ['c'];
const modelOf = (estimator, formula, rest = {}) => ({ estimator, formula, cluster, ...rest });
const droppedAs = ({ sample }, reason) => sample.dropped.find((step) => step.reason === reason)?.rows ?? 0;

describe.skipIf(!hasR('haven'))('the R script', () => {
  test('reproduces every kind of standard error, with offsets, weights, trends and separation', async () => {
    const tests = [{ name: 'both', terms: ['x', 'd'] }];
    const ordinary = KINDS.flatMap((se, at) => {
      const rest = { se, tests, weights: 'w', offset: 'log(pop)', cluster: at < 4 ? cluster : undefined };
      return [
        modelOf('poisson', 'count ~ x + d | id + year', rest),
        at % 2 ? modelOf('logit', 'any ~ x + d | year', rest) : modelOf('probit', 'any ~ x + d + g', rest),
      ];
    });
    const separated = [
      modelOf('poisson', 'none ~ x + rare | id + year'),
      modelOf('poisson', 'apart ~ x | id + period', { se: 'cr1' }),
      modelOf('logit', 'any ~ x + z + near', { sample: 'year > 0' }),
      modelOf('probit', 'any ~ x + rare | id'),
    ];
    const { ours } = await expectReplicated(data, [
      ...separated,
      ...ordinary,
      modelOf('poisson', 'count ~ x + d | id[calendar] + year', { offset: 'log(pop)' }),
      modelOf('poisson', 'count ~ x + calendar + I(calendar^2)', { cluster: ['c', 'year'], se: 'cr1' }),
      modelOf('poisson', 'count ~ x', { offset: 'log(pop)', eventStudy }),
      modelOf('probit', 'any ~ x - 1', { cluster: ['c', 'year'] }),
    ]);
    for (const at of separated.keys()) expect(droppedAs(ours[at], 'separated')).toBeGreaterThan(0);
    expect(droppedAs(ours[0], 'constant-level')).toBe(10);
  });

  test('computes the saved variables again', async () => {
    const save = { fitted: 'mu', residual: 'e', leftOut: 'out', effects: { year: 'b' } };
    const model = modelOf('poisson', 'none ~ x + d | id + year', { offset: 'log(pop)', weights: 'w', save });
    const { columns } = await saveVariables(datasetOf(data), model, save, serialRuntime);
    const blank = Object.fromEntries(columns.map(({ name }) => [name, x]));
    const collect = (script) => `${script}\nresults <- list(data[c("mu", "e", "out", "b")])`;
    const [rows] = (await replicate({ ...data, ...blank }, [model], collect)).results;
    for (const { name, values } of columns)
      values.forEach((value, i) =>
        Number.isNaN(value) ? expect(rows[i][name]).toBeNull() : expectClose(rows[i][name], value, 1e-6),
      );
  });
});

test('the Stata script fits the likelihood, and takes the standard errors of the working regression', async () => {
  const scriptOf = async (model) => stataScript((await planOf(data, [model])).models);
  const absorbed = await scriptOf(
    modelOf('poisson', 'count ~ x + rare | id', { offset: 'log(pop)', weights: 'w' }),
  );
  for (const line of [
    'keep if not_separated',
    'quietly ppmlhdfe count x rare [pweight = w], absorb(cw_effect1) offset(log_pop) d(cw_effects)',
    'generate double cw_outcome = cw_index - log_pop + count / exp(cw_index) - 1',
    'generate double cw_weight = w * exp(cw_index)',
    'cluster_jackknife "reghdfe cw_outcome x rare" "[aweight = cw_weight], absorb(cw_effect1)" 0',
  ])
    expect(absorbed.split('\n')).toContain(line);
  expect(await scriptOf(modelOf('logit', 'any ~ x | year', { se: 'iid' }))).toContain(
    '\nlogit any x i.cw_effect1\n',
  );
  expect(await scriptOf(modelOf('probit', 'any ~ x', { se: 'iid' }))).toContain(
    'Not reproduced by this script: iid standard errors',
  );
});
