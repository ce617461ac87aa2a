import { estimateWithAdvice } from '@compute/methods/framework/estimate';
import { figureKindsOf } from '@compute/methods/framework/reading';
import { saveVariables } from '@compute/methods/framework/save';
import { switchTo } from '@compute/methods/framework/switching';
import { serialRuntime } from '@compute/numerics/runtime';
import { drawModelFigure } from '@compute/publish/report/figures';
import { methodsParagraph } from '@compute/publish/report/methods';
import { buildRegressionTable } from '@compute/publish/tables/regression';
import { loadExample } from '@main/examples/index';
import { renderLatex } from '@main/export/latex';
import { proseText } from '@shared/citations';
import { NEW_TABLE } from '@shared/table';
import { expect, test } from 'vitest';
import { replicate } from '../../export/r-script';
import { componentsOf, denseComponents, prunedCareers, simulatedCareers } from '../../support/careers';
import { datasetOf } from '../../support/dataset';
import { expectClose } from '../../support/estimate';
import { filterRows } from '../../support/panel';
import { hasR } from '../../support/r';

const careers = simulatedCareers(4);
const { worker: id, firm: employer, ...rest } = careers;
const dataset = datasetOf({ id, employer, ...rest });
const MODEL = { formula: 'y ~ x | id + employer', estimator: 'variance-components' };
const exact = denseComponents(prunedCareers(careers), { controls: ['x'], regressOn: ['x'] });

async function fit(name, spec, data = dataset) {
  const { result } = await estimateWithAdvice(data, spec, serialRuntime, { allowSlow: true });
  return { ...result, name, spec };
}

function tableOf(results, choices = {}) {
  const table = buildRegressionTable({ id: 'table', ...NEW_TABLE, ...choices }, results);
  const rows = table.sections.flat().map(({ cells }) => cells.map(({ text }) => text));
  const under = (heading, label) =>
    rows
      .slice(rows.findIndex(([text]) => text === heading))
      .find(([text]) => text === label)
      .slice(1);
  return { ...table, rows, under };
}

test('each sample is a column, and the note says how it was made', async () => {
  const late = {
    ...MODEL,
    formula: 'y ~ 1 | id + employer',
    sample: 'year < 4',
    leaveOut: 'row',
    leverages: 50,
    seed: 7,
  };
  const table = tableOf([await fit('A', MODEL), await fit('B', late)]);
  expect(table.title).toBe('Variance decomposition');
  expect(table.under('Corrected variances', 'employer effects')[0]).toBe(exact.corrected[0].toFixed(4));
  expect(table.under('Plug-in variances', 'id effects')[0]).toBe(exact.plugIn[2].toFixed(4));
  const variance = componentsOf(careers.y, prunedCareers(careers).y)[0];
  expect(table.under('Corrected shares (%)', 'Twice the covariance')[0]).toBe(
    ((200 * exact.corrected[1]) / variance).toFixed(1),
  );
  expect(table.rows[2]).toEqual(['', '', expect.stringMatching(/^±0\.\d+$/)]);
  // A bare ± would print as another letter in a column of figures.
  expect(renderLatex(table)).toMatch(/& \{\\pm\}0\.\d+/);
  expect(table.notes[0]).toMatch(
    /A, the correction leaves out one id–employer match.*B, there are no controls.*50 random projections with seed 7.*pruned.*counts twice/,
  );
  expect(JSON.stringify(table)).not.toMatch(/worker|firm|standard errors|p\s</i);
});

test('a swapped model keeps each effect in its own row', async () => {
  const { worker, firm, y, x } = simulatedCareers(4, { moving: 0.9 });
  const mobile = { id: worker, employer: firm, y, x };
  const data = datasetOf(
    filterRows(mobile, (i) => new Set(firm.filter((_, j) => worker[j] === worker[i])).size > 1),
  );
  const swapped = await fit('B', { ...MODEL, formula: 'y ~ x | employer + id' }, data);
  const table = tableOf([await fit('A', MODEL), swapped]);
  expect(table.under('Plug-in variances', 'id effects')[1]).toBe(
    swapped.components.rows[0].plugIn.toFixed(4),
  );
});

test.each([false, true])('a regression shares no row or note with it (beside: %s)', async (beside) => {
  const plain = await fit('B', { formula: 'y ~ x | id' });
  const table = tableOf([await fit('A', { ...MODEL, regressOn: ['x'] }), plain], { beside });
  const second = beside ? 2 : 1;
  const [own, usual] = ['employer effects', 'the outcome'].map((of) =>
    table.under(`Regression of ${of}`, 'x'),
  );
  expect([own[0], own[second]]).toEqual([exact.coefficients[0].estimate.toFixed(3), '']);
  expect([usual[0], usual[second]]).toEqual(['', plain.coefficients[0].estimate.toFixed(3)]);
  expect(table.title).toBe(NEW_TABLE.title);
  expect(table.notes).toEqual([
    expect.stringMatching(/^A: .*employer effects are regressed on x.*normal distribution\.$/),
    expect.stringMatching(/^B: Estimated by ordinary least squares/),
  ]);
});

test('a negative variance is printed and explained', async () => {
  const result = await fit('A', MODEL);
  result.components.rows[0].estimate = -0.01;
  result.components.correlation.estimate = null;
  const table = tableOf([result]);
  expect(table.under('Corrected variances', 'employer effects')).toEqual(['-0.0100']);
  expect(table.under('Corrected variances', 'Correlation')).toEqual(['n/a']);
  expect(table.notes[0]).toContain('A corrected variance is negative');
});

test('the report cites the method and plots the shares, but never as coefficients', async () => {
  const result = await fit('A', { ...MODEL, regressOn: ['size'] });
  expect(proseText(methodsParagraph([result]))).toMatch(
    /decomposition of Kline, Saggio and Sølvsten \(2020\).*control is x.*regressed on size/,
  );
  expect(figureKindsOf(MODEL)).toEqual(['components']);
  const { svg } = drawModelFigure({ kind: 'components' }, result);
  expect(svg).toContain(`${(100 * result.components.rows[2].share).toFixed(1)}%`);
  expect(() => drawModelFigure({ kind: 'coefficients' }, result)).toThrow('no coefficient to plot');
});

test('saved effects have the plug-in moments, and the second has a mean of zero', async () => {
  const save = { fitted: 'fitted', effects: { id: 'a', employer: 'b' } };
  const { columns } = await saveVariables(dataset, MODEL, save, serialRuntime);
  const [fitted, first, second] = columns.map(({ values }) => [...values].filter(Number.isFinite));
  componentsOf(first, second).forEach((value, at) => expectClose(value, exact.plugIn[at]));
  expect(second.reduce((total, value) => total + value)).toBeCloseTo(0, 7);
  const [{ estimate }] = (await fit('A', MODEL)).components.controls;
  prunedCareers(careers).x.forEach((x, i) => expectClose(first[i] + second[i] + estimate * x, fitted[i]));
});

test('a switch to it removes what it refuses', () => {
  const { removed } = switchTo(
    { ...MODEL, estimator: 'ols', se: 'cr1', cluster: ['id'], weights: 'x' },
    MODEL.estimator,
  );
  expect(removed).toEqual(['the kind of standard error', 'the clustering', 'the weights']);
});

test('in the example the bias is larger in the halves, as its notes say', async () => {
  const { dataset: data, document } = loadExample('careers');
  const biases = [];
  for (const { id: _id, ...spec } of document.models) {
    const [firm, covariance] = (await fit(spec.name, spec, data)).components.rows;
    expect(covariance.estimate).toBeGreaterThan(Math.max(0, covariance.plugIn));
    biases.push(firm.plugIn - firm.estimate);
  }
  expect(biases[0]).toBeGreaterThan(0);
  expect(Math.min(biases[1], biases[2])).toBeGreaterThan(1.5 * biases[0]);
});

test.skipIf(!hasR('haven'))('the R script gives the exact figures', async () => {
  const formulas = ['y ~ x + I(x^2) + factor(year) + size | worker + firm', 'y ~ 1 | worker + firm'];
  const models = [
    { ...MODEL, formula: formulas[0], regressOn: ['factor(size)', 'size', 'x'], level: 0.9 },
    { ...MODEL, formula: formulas[1], leaveOut: 'row', sample: 'year < 4' },
  ];
  const { results } = await replicate(careers, models);
  for (const [at, model] of models.entries()) {
    const { components, coefficients } = await fit('A', model, datasetOf(careers));
    const [firm, covariance, worker] = components.rows;
    [worker, firm, covariance].forEach(({ plugIn, estimate, share }, row) => {
      const theirs = results[at].components[row];
      expectClose(theirs.plug_in, plugIn);
      expectClose(theirs.corrected, estimate);
      expectClose(theirs.share, share);
    });
    const figures = (rows) =>
      rows.map(({ term, estimate, lower }) => [term, estimate.toFixed(6), lower?.toFixed(6)]);
    expect(figures(results[at].coefficients ?? [])).toEqual(
      figures(coefficients.filter(({ omitted }) => !omitted)),
    );
  }
});
