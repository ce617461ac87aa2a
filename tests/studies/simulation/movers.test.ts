import { documentSchema } from '@contract/project';
import { serialRuntime } from '@compute/numerics/runtime';
import { fitModel } from '@compute/studies/simulation/design-tools';
import { runSimulation, simulateData } from '@compute/studies/simulation/run';
import { expect, test } from 'vitest';

const input = (draws) => ({
  choices: { experiment: 'movers', parameters: { firms: 50, noise: 0.2, rho: 0.5 }, draws, seed: 1 },
  model: null,
});

test('the plug-in bias grows as movers get fewer, and the corrected figures stay centred', async () => {
  const { figures, charts } = await runSimulation(input(30), serialRuntime);
  const steps = figures.steps;
  for (const [part, sign] of [
    ['firm', 1],
    ['covariance', -1],
  ] as const) {
    const biases = steps.map((step) => sign * step[part].plugIn.bias);
    expect(biases).toEqual(biases.toSorted((a, b) => a - b));
    expect(biases.at(-1)).toBeGreaterThan(6 * steps.at(-1)[part].plugIn.biasError);
    for (const { corrected } of steps.map((step) => step[part]))
      expect(Math.abs(corrected.bias)).toBeLessThan(3 * corrected.biasError);
  }
  expect(charts[0].series[1].points[0].slice(0, 2)).toEqual([2, steps.at(-1).firm.plugIn.bias]);
});

test('one draw can be summarised, and its data set estimated', async () => {
  const { table, verdict } = await runSimulation(input(1), serialRuntime);
  expect(JSON.stringify([table, verdict])).not.toMatch(/NaN|undefined/);
  const { dataset, document } = await simulateData(input(1), serialRuntime);
  const [model] = documentSchema.parse(document).models;
  expect((await fitModel(dataset, model)).n).toBeGreaterThan(dataset.rows / 2);
});
