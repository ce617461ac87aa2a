import { buildDesign } from '@compute/model/design/design';
import { createRandom } from '@compute/numerics/random';
import { serialRuntime } from '@compute/numerics/runtime';
import { absorbsDirectly } from '@compute/regression/direct-columns';
import { expect, test } from 'vitest';
import { datasetOf } from '../support/dataset';
import { denseJackknife, denseModel, indices } from '../support/dense';
import { estimate, expectClose } from '../support/estimate';
import { filterRows, simulatedPanel } from '../support/panel';

/** Simulated, in random order and long enough for several blocks. `era` adds nothing to `year`. */
function longPanel(rows = 80_000) {
  const random = createRandom(1);
  const [unit, year, sector] = [6000, 12, 5].map((count) => indices(rows).map(() => random.integer(count)));
  const x = unit.map((each, i) =>
    random.uniform() < 0.01 ? null : 1e6 + (each % 7) + year[i] + random.normal(),
  );
  const z = unit.map(() => random.normal());
  const y = z.map((value, i) => value + sector[i] + (unit[i] % 11) + random.normal());
  const [g, era, one] = [(i) => unit[i] % 30, (i) => Number(year[i] > 5), () => 1].map((of) =>
    unit.map((_, i) => of(i)),
  );
  return { y, x, z, unit, year, sector, era, g, one };
}

test.each(['unit', 'unit + year', 'unit + year + sector + era', 'unit[year, year^2] + year'])(
  'absorbing %s directly gives what iterating does',
  async (effects) => {
    const data = longPanel();
    const spec = { formula: `y ~ x * z + I(year > 8) | ${effects}`, cluster: ['g'] };
    const weighted = { ...spec, weights: 'one' };
    for (const [model, isDirect] of [
      [spec, true],
      [weighted, false],
    ])
      expect(absorbsDirectly((await buildDesign(datasetOf(data), model, serialRuntime)).sample)).toBe(
        isDirect,
      );
    const [direct, iterated] = [await estimate(data, spec), await estimate(data, weighted)];
    iterated.coefficients.forEach((row, j) => {
      expect(direct.coefficients[j].omitted).toBe(row.omitted);
      for (const key of row.omitted ? [] : ['estimate', 'se', 'df'])
        expectClose(direct.coefficients[j][key], row[key], 1e-8);
    });
    for (const key of ['r2', 'withinR2', 'outcomeMean', 'cv', 'ccv'])
      expectClose(direct.fit[key], iterated.fit[key], 1e-10);
  },
);

test.each([
  ['unit + year + sector', undefined],
  ['unit + year + sector', 'w'],
  ['unit[year] + sector', undefined],
  ['unit[year] + sector', 'w'],
])('clusters of many units match literal refits with %s and the weights %s', async (effects, weights) => {
  const all = simulatedPanel(2, { clusters: 3, units: 20, years: 4 });
  const data = filterRows(all, (row) => all.unit.filter((unit) => unit === all.unit[row]).length > 2);
  expect(new Set(data.unit).size).toBeGreaterThan(3 * 16);
  const model = denseModel(data, {
    regressors: ['x'],
    effects: effects.split(' + '),
    cluster: 'cluster',
    weights,
  });
  const {
    coefficients: [expected],
    ccv,
  } = denseJackknife(model);
  const result = await estimate(data, { formula: `y ~ x | ${effects}`, cluster: ['cluster'], weights });
  for (const key of ['estimate', 'se', 'df']) expectClose(result.coefficients[0][key], expected[key]);
  expectClose(result.fit.ccv, ccv);
  const errors = model.residuals.to1DArray().map((residual, i) => residual / model.m.get(i, i));
  expectClose(
    result.fit.cv,
    errors.reduce((sum, error) => sum + error ** 2, 0),
  );
});
