import { labelledDataset, rounded } from '@compute/data/labelled';
import { createRandom, type Random } from '@compute/numerics/random';
import type { ProjectModel } from '@contract/project';
import type { Example } from './example';

const SEED = 1;
const [WORKERS, FIRMS] = [3000, 200];
const [FIRST_YEAR, YEARS] = [2016, 4];
const MOVING = 0.14;
const FIRM_SD = 0.15;
const CREDIT = 'Simulated data: no real worker or firm.';

const LABELS = {
  worker: 'Worker',
  firm: 'Firm',
  year: 'Year',
  log_wage: 'Log wage',
  woman: 'Woman',
  exporter: 'Exporting firm',
};

const NOTES = [
  `Simulated wages of ${WORKERS.toLocaleString('en-US')} workers at ${FIRMS} firms over ${YEARS} years. The firms’ pay premiums are drawn with a variance of ${rounded(FIRM_SD ** 2, 4)}, and better-paid workers tend to be at better-paying firms.`,
  'Few workers move, so each firm’s effect is noisy. The plug-in figures overstate the firms’ share and hide the sorting, and the corrected ones remove that bias. Women and men alone have half the movers, and a larger bias.',
  'The first model also regresses the firm effects on whether the firm exports. The table sets the three samples side by side.',
];

function simulateWorker(index: number, premiums: number[], random: Random) {
  let firm = random.integer(FIRMS);
  const ability = 0.3 * random.normal() + 0.6 * premiums[firm];
  let match = 0.08 * random.normal();
  return Array.from({ length: YEARS }, (_, elapsed) => {
    if (elapsed > 0 && random.uniform() < MOVING)
      [firm, match] = [random.integer(FIRMS), 0.08 * random.normal()];
    const wage = 3 + ability + premiums[firm] + match + 0.02 * elapsed + 0.2 * random.normal();
    return {
      worker: index + 1,
      firm: firm + 1,
      year: FIRST_YEAR + elapsed,
      log_wage: rounded(wage, 3),
      woman: index % 2,
      exporter: firm % 2,
    };
  });
}

const SAMPLES: Pick<ProjectModel, 'name' | 'sample' | 'regressOn'>[] = [
  { name: 'All', regressOn: ['exporter'] },
  { name: 'Women', sample: 'woman == 1' },
  { name: 'Men', sample: 'woman == 0' },
];

export const careers: Example = {
  info: {
    id: 'careers',
    title: 'Simulated careers of workers and firms',
    description: `${WORKERS.toLocaleString('en-US')} workers at ${FIRMS} firms. Variance components show how much of the spread in wages the firms explain.`,
    credit: CREDIT,
  },
  build() {
    const random = createRandom(SEED);
    // Exporting accounts for 0.6² of the premiums' variance, and chance for 0.8².
    const premiums = Array.from(
      { length: FIRMS },
      (_, firm) => FIRM_SD * ((firm % 2 ? 0.6 : -0.6) + 0.8 * random.normal()),
    );
    const rows = Array.from({ length: WORKERS }, (_, index) =>
      simulateWorker(index, premiums, random),
    ).flat();
    const models = SAMPLES.map((own, index): ProjectModel => ({
      id: `model-${index + 1}`,
      formula: 'log_wage ~ factor(year) | worker + firm',
      estimator: 'variance-components',
      ...structuredClone(own),
    }));
    return {
      dataset: labelledDataset(LABELS, rows),
      document: {
        variables: [],
        models,
        tables: [{ id: 'table-1', title: 'Workers, firms and the variance of wages', notes: CREDIT }],
        notes: NOTES.join('\n\n'),
      },
    };
  },
};
