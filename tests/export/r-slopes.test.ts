import { stataScript } from '@main/export/replication/stata-script';
import { expect, test } from 'vitest';
import { simulatedPanel } from '../support/panel';
import { hasR } from '../support/r';
import { expectReplicated, planOf } from './r-script';

// Some units have too few rows for a quadratic trend.
const panel = simulatedPanel(4, { clusters: 8, units: 3, years: 5 });
const data = {
  ...panel,
  t: panel.year.map((year) => year + 2001),
  v: panel.y.map((_, i) => (panel.unit[i] === 3 ? 2 : Math.cos(i * i))),
  count: panel.y.map((y) => Math.round(3 * Math.exp(y / 6))),
  d: panel.x.map((x, i) => x + Math.sin(i)),
};
const cluster = ['cluster'];

test.skipIf(!hasR('haven'))('the R script reproduces models with varying slopes', async () => {
  const { ours } = await expectReplicated(data, [
    { formula: 'y ~ x + z | unit[t, t^2] + t', cluster },
    ...['jackknife', 'cr2', 'cr1', 'hc3', 'iid', 'leave-out-detrended'].map((se) => ({
      formula: 'y ~ x + z | unit[v] + sector[t]',
      weights: 'w',
      cluster,
      se,
    })),
    ...['jackknife', 'cr2'].map((se) => ({ formula: 'y ~ x | year[v] + sector', cluster, se })),
    ...['jackknife', 'cr1'].map((se) => ({ formula: 'y ~ x | unit[[v]]', cluster, se })),
    { formula: 'y ~ x | unit + sector[[v]]', cluster, se: 'cr1' },
    { formula: 'y ~ x + I(t^2) | unit[t]', cluster: ['cluster', 'sector'], se: 'jackknife' },
    { formula: 'count ~ x | cluster[t] + sector[[v]]', estimator: 'poisson', cluster },
    { formula: 'y ~ z | unit[t] + t | d ~ x', cluster },
  ]);
  expect(ours[0].sample.dropped).toMatchObject([{ reason: 'singleton' }]);
});

test('the Stata script absorbs them with reghdfe', async () => {
  const { models } = await planOf(data, [
    { formula: 'y ~ x | unit[t, t^2] + sector[[v]]', cluster, se: 'cr1' },
  ]);
  const script = stataScript(models);
  expect(script).toContain('generate double cw_slope1_2 = t^2');
  expect(script).toContain('absorb(cw_effect1##c.(t cw_slope1_2) cw_effect2#c.(v))');
});
