import { expect } from '@playwright/test';
import { dirname } from 'node:path';
import { simulatedOutcomes } from '../methods/likelihood/simulated-outcomes';
import { builder, formula } from '../support/builder';
import { expectAccessible, test, writeFile } from '../support/window';

function study(model) {
  const data = simulatedOutcomes();
  const rows = data.x.map((_, i) => Object.values(data).map((values) => values[i]));
  const folder = dirname(writeFile('data.csv', [Object.keys(data), ...rows].join('\n')));
  const analysis = { version: 1, data: 'data.csv', models: [model] };
  return { file: writeFile('study.json', JSON.stringify(analysis), folder) };
}

test('a logit with fixed effects says why its effects have no errors, and a pasted Poisson replaces it', async ({
  page,
  launch,
}) => {
  await launch(
    study({
      estimator: 'logit',
      formula: 'any ~ x + d | year',
      cluster: ['c'],
      marginalEffects: [{ variable: 'x', by: 'g' }],
      predictions: [{ variable: 'x', by: 'd' }],
    }),
  );
  await page.getByRole('tab', { name: 'Effects' }).click();
  for (const name of ['Average marginal effects', 'Predicted values'])
    await expect(page.getByRole('region', { name })).toContainText('no standard errors, since');
  const effects = page.getByRole('region', { name: 'Average marginal effects' });
  await expect(effects).toContainText('0.146');
  await expect(effects).not.toContainText('pointwise');
  await expectAccessible(page);

  await formula(page).fill('poisson count x d, exposure(pop) vce(cluster c)');
  await formula(page).press('Enter');
  await expect(formula(page)).toHaveValue('count ~ x + d');
  const account = builder(page).getByRole('status', { name: 'The pasted command' });
  await expect(account).toContainText('standard errors are 0.9958 times these');
});
