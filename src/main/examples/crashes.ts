import { labelledDataset, rounded } from '@compute/data/labelled';
import { createRandom, type Random } from '@compute/numerics/random';
import type { ProjectModel } from '@contract/project';
import { numberedModels, type Example } from './example';

const SEED = 2;
const [TOWNS, TREATED] = [90, 36];
const [FIRST_YEAR, YEARS, START] = [2011, 10, 2016];
const RATE_RATIO = 0.8;
const CREDIT = 'Simulated data: no real town.';

const LABELS = {
  town: 'Town',
  year: 'Year',
  crashes: 'Serious crashes',
  cameras: 'Speed cameras',
  rain: 'Rainfall (metres)',
  population: 'Population (thousands)',
};

const NOTES = [
  `Simulated counts of road crashes. In ${START}, ${TREATED} of ${TOWNS} towns put up speed cameras, which multiply the rate of crashes by ${RATE_RATIO}.`,
  'Each model is a Poisson regression with the population as its exposure, and shows rate ratios. The towns with cameras were more dangerous to begin with, so (1), which has no town effects, misses the benefit. With them, (2) finds it.',
  'The event study, (3), shows the ratio year by year. Click “Coefficients” above the results to see the effects on the log of the rate.',
];

/** The number of arrivals of a Poisson process by this time. */
function drawCount(mean: number, random: Random): number {
  let count = -1;
  for (let time = 0; time < mean; time -= Math.log(1 - random.uniform())) count++;
  return count;
}

function simulateTown(index: number, random: Random) {
  const isTreated = index < TREATED;
  const size = 60 * Math.exp(0.4 * random.normal());
  const growth = 0.01 * random.normal();
  const danger = 0.3 * Number(isTreated) + 0.25 * random.normal();
  return Array.from({ length: YEARS }, (_, elapsed) => {
    const year = FIRST_YEAR + elapsed;
    const cameras = Number(isTreated && year >= START);
    const population = rounded(size * Math.exp(growth * elapsed), 1);
    const rain = rounded(0.9 * Math.exp(0.25 * random.normal()), 2);
    const logRate = -1.6 + danger - 0.02 * elapsed + 0.2 * rain + 0.08 * random.normal();
    const crashes = drawCount(population * Math.exp(logRate) * RATE_RATIO ** cameras, random);
    return { town: index + 1, year, crashes, cameras, rain, population };
  });
}

export const crashes: Example = {
  info: {
    id: 'crashes',
    title: 'Simulated counts of road crashes',
    description: `${TOWNS} towns over ${YEARS} years. Poisson regression gives the effect of speed cameras as a rate ratio.`,
    credit: CREDIT,
  },
  build() {
    const random = createRandom(SEED);
    const rows = Array.from({ length: TOWNS }, (_, index) => simulateTown(index, random)).flat();
    const [pooled, within, study] = numberedModels(
      [
        'crashes ~ cameras + rain | year',
        'crashes ~ cameras + rain | town + year',
        'crashes ~ rain | town + year',
      ],
      'town',
    ).map((model): ProjectModel => ({
      ...model,
      estimator: 'poisson',
      offset: 'log(population)',
      ratios: true,
    }));
    return {
      dataset: labelledDataset(LABELS, rows),
      document: {
        variables: [],
        models: [
          pooled,
          within,
          { ...study, eventStudy: { unit: 'town', time: 'year', treatment: 'cameras', window: [-5, 4] } },
        ],
        tables: [
          {
            id: 'table-1',
            title: 'Speed cameras and road crashes',
            models: [pooled.id, within.id],
            compact: true,
            fit: ['n', 'clusters', 'pseudoR2', 'logLikelihood'],
            notes: CREDIT,
          },
        ],
        notes: NOTES.join('\n\n'),
      },
    };
  },
};
