import { numberColumn } from '@compute/data/columns';
import type { ComponentsExtra } from '@compute/methods/variance-components/result';
import { prunedDesign } from '@compute/methods/variance-components/sample';
import { range, sum } from '@compute/numerics/linalg/matrix';
import type { Random } from '@compute/numerics/random';
import { serialRuntime } from '@compute/numerics/runtime';
import type { Dataset } from '@shared/data';
import type { ModelSpec } from '@shared/model';
import { trueMinus } from '@shared/numbers';
import type { ModelResult } from '@shared/result';
import type { SimulationChart } from '@shared/simulation';
import { headerRow, labelledRow, numberCell } from '@shared/table-cells';
import { blockColumns, fitModel, inPercent, meanOf, meanWithError, simulatedDocument } from './design-tools';
import type { Experiment } from './experiment';

interface Values {
  firms: number;
  noise: number;
  rho: number;
}

/** For each firm: its workers, and how many of them move at each step. */
const WORKERS = 16;
const MOVERS = [12, 8, 5, 3, 2];
const FEWEST = Math.min(...MOVERS);
const YEARS = 4;
const FIRM_SPREAD = 0.2;
const WORKER_SPREAD = 0.3;
/** What a worker's effect takes from that of the first firm. */
const SORTING = 0.5;

const SPEC: ModelSpec = { formula: 'wage ~ 1 | worker + firm', estimator: 'variance-components' };
const PARTS = ['firm', 'covariance'] as const;
const TITLES = ['Variance of the firm effects', 'Covariance of the two effects'];

/** A mover changes firm halfway. `premiums` and `abilities` are each row's true effects. */
function drawCareers({ firms, noise, rho }: Values, movers: number, random: Random) {
  const effects = range(0, firms).map(() => FIRM_SPREAD * random.normal());
  const spreads = range(0, firms).map(() => noise * Math.exp(random.normal() / 3));
  const rows = range(0, WORKERS * firms).flatMap((worker) => {
    const first = random.integer(firms);
    const ability = WORKER_SPREAD * random.normal() + SORTING * effects[first];
    const employers =
      worker < movers * firms ? [first, (first + 1 + random.integer(firms - 1)) % firms] : [first];
    return employers.flatMap((firm) => {
      const common = Math.sqrt(rho) * random.normal();
      return range(0, YEARS / employers.length).map(() => {
        const error = spreads[firm] * (common + Math.sqrt(1 - rho) * random.normal());
        return { worker: worker + 1, firm: firm + 1, ability, wage: ability + effects[firm] + error };
      });
    });
  });
  const columns = (['worker', 'firm', 'wage'] as const).map((name) =>
    numberColumn(
      name,
      rows.map((row) => row[name]),
    ),
  );
  const dataset: Dataset = { rows: rows.length, columns };
  return {
    dataset,
    premiums: rows.map(({ firm }) => effects[firm - 1]),
    abilities: rows.map(({ ability }) => ability),
  };
}

function covarianceOver(rows: Int32Array, a: number[], b: number[]): number {
  const [first, second] = [a, b].map((values) => Array.from(rows, (row) => values[row]));
  const mean = meanOf(first);
  return sum(first.map((value, at) => (value - mean) * second[at])) / (rows.length - 1);
}

function measure([truths, plugIns, estimates]: number[][]) {
  const judge = (figures: number[]) => {
    const [bias, biasError] = meanWithError(figures.map((figure, draw) => figure - truths[draw]));
    return { mean: meanOf(figures), bias, biasError };
  };
  return { truth: meanOf(truths), plugIn: judge(plugIns), corrected: judge(estimates) };
}

type Step = { movers: number } & Record<(typeof PARTS)[number], ReturnType<typeof measure>>;

const chartOf = (steps: Step[], index: number): SimulationChart => ({
  title: TITLES[index],
  xLabel: 'Movers per firm',
  yLabel: 'Bias',
  reference: 0,
  series: (['corrected', 'plugIn'] as const).map((kind) => ({
    name: kind === 'plugIn' ? 'Plug-in' : 'Corrected',
    points: steps.toReversed().map((step) => {
      const { bias, biasError } = step[PARTS[index]][kind];
      return [step.movers, bias, biasError];
    }),
  })),
});

export const movers: Experiment<Values> = {
  prepare: (values) => values,

  /** The truth is that of the rows which the pruning keeps. */
  async draw(values, random) {
    const numbers: number[] = [];
    for (const count of MOVERS) {
      const { dataset, premiums, abilities } = drawCareers(values, count, random);
      const { rows } = (await prunedDesign(dataset, SPEC, serialRuntime)).design.sample;
      const { components } = (await fitModel(dataset, SPEC)) as ModelResult & ComponentsExtra;
      [premiums, abilities].forEach((other, index) => {
        const { plugIn, estimate } = components.rows[index];
        numbers.push(covarianceOver(rows, premiums, other), plugIn, estimate);
      });
    }
    return numbers;
  },

  summarise({ firms }, draws) {
    const steps = MOVERS.map((count, step): Step => {
      const [firm, covariance] = PARTS.map((_, index) =>
        measure(blockColumns(draws, PARTS.length * step + index, 3)),
      );
      return { movers: count, firm, covariance };
    });
    const { truth, plugIn, corrected } = steps[steps.length - 1].firm;
    const headings = ['True', 'Plug-in', 'Corrected'];
    return {
      verdict: trueMinus(
        `With ${FEWEST} movers per firm, the bias in the variance of the firm effects is ${inPercent(plugIn.bias / truth)} for the plug-in figure and ${inPercent(corrected.bias / truth)} for the corrected one.`,
      ),
      figures: { steps },
      table: {
        title: `Variance components with ${firms} firms`,
        header: [
          { cells: [{ text: '' }, ...TITLES.map((text) => ({ text, span: 3 }))] },
          headerRow('Movers per firm', [...headings, ...headings]),
        ],
        sections: [
          steps.map((step) =>
            labelledRow(
              String(step.movers),
              PARTS.flatMap((part) => [
                step[part].truth,
                step[part].plugIn.mean,
                step[part].corrected.mean,
              ]).map((value) => numberCell(value, 4)),
            ),
          ),
        ],
        notes: [
          'Each figure is a mean over the draws. The true one is that of the rows in the leave-one-out connected set, and the correction leaves out one match at a time.',
        ],
      },
      charts: PARTS.map((_, index) => chartOf(steps, index)),
    };
  },

  example: (values, random) => ({
    dataset: drawCareers(values, FEWEST, random).dataset,
    document: simulatedDocument(
      'Worker and firm effects',
      { Wages: SPEC },
      `The firm effects are drawn with a variance of ${(FIRM_SPREAD ** 2).toFixed(2)}, and there are ${FEWEST} movers per firm.`,
    ),
  }),
};
