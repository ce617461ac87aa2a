// The two effects, fitted to the outcome less the controls' part. They depend on it only through the matches' sums.
import type { Design } from '@compute/model/design/design';
import { sharedDoubles } from '@compute/numerics/buffers';
import { addTo, dot } from '@compute/numerics/linalg/matrix';
import type { Runtime } from '@compute/numerics/runtime';
import { rawColumn } from '@compute/regression/columns';
import { fitLeastSquares, requireResidualVariation, type Fit } from '@compute/regression/least-squares';
import { laplacianOf, solvePrecisely, type Laplacian } from '@compute/regression/two-way/laplacian';
import {
  firmSizes,
  matchesOf,
  moversOf,
  rowsOfWorker,
  type Matches,
  type Movers,
} from '@compute/regression/two-way/matches';
import type { ByComponent } from './result';

export interface Graph {
  matches: Matches;
  movers: Movers;
  laplacian: Laplacian;
  /** N, each firm's number of rows. */
  sizes: Float64Array;
  rows: number;
}

export interface EffectsFit extends Graph {
  /** ψ̂ and α̂, each with a mean of zero over the rows. */
  firmEffects: Float64Array;
  workerEffects: Float64Array;
  /** With y less the controls' part: its mean ȳ, y − ȳ in each row, and each match's Σ(y − ȳ), Σê and Σ(y − ȳ)ê. */
  mean: number;
  deviations: Float64Array;
  sums: Float64Array;
  residualSums: Float64Array;
  products: Float64Array;
  /** The outcome as it was given, and Σê². */
  outcome: { mean: number; squares: number };
  residualSquares: number;
  controls?: Pick<Fit, 'kept' | 'coefficients' | 'converged'>;
}

/** Subtracts the mean, twice so that a large one costs no digits, and returns it. */
function centre(values: Float64Array): number {
  let mean = 0;
  for (let pass = 0; pass < 2; pass++) {
    let total = 0;
    for (let i = 0; i < values.length; i++) total += values[i];
    const shift = total / values.length;
    for (let i = 0; i < values.length; i++) values[i] -= shift;
    mean += shift;
  }
  return mean;
}

async function withoutControls(design: Design, runtime: Runtime) {
  const { rows } = design.sample;
  const deviations = rawColumn(design.outcome.ingredients, rows);
  const outcome = { mean: centre(deviations), squares: dot(deviations, deviations) };
  if (design.regressors.length === 0) return { deviations, outcome, mean: outcome.mean };
  const { kept, coefficients, converged } = await fitLeastSquares(design, runtime);
  let mean = outcome.mean;
  kept.forEach(({ ingredients }, j) => {
    const column = rawColumn(ingredients, rows);
    mean -= coefficients[j] * centre(column);
    addTo(deviations, column, -coefficients[j]);
  });
  return { deviations, outcome, mean, controls: { kept, coefficients, converged } };
}

/** Σ_m d_m × (the match's sum), which is what L ψ equals. */
function firmTotals({ movers }: Graph, sums: Float64Array): Float64Array {
  const { starts, firms, sizes, places, firmCount } = movers;
  const totals = new Float64Array(firmCount);
  for (let mover = 0; mover + 1 < starts.length; mover++) {
    let total = 0;
    for (let m = starts[mover]; m < starts[mover + 1]; m++) total += sums[places[m]];
    const mean = total / rowsOfWorker(movers, mover);
    for (let m = starts[mover]; m < starts[mover + 1]; m++)
      totals[firms[m]] += sums[places[m]] - sizes[m] * mean;
  }
  return totals;
}

function workerEffectsOf(matches: Matches, sums: Float64Array, firmEffects: Float64Array): Float64Array {
  const { starts, firms, sizes } = matches;
  return new Float64Array(starts.length - 1).map((_, worker) => {
    let total = 0;
    for (let m = starts[worker]; m < starts[worker + 1]; m++)
      total += sums[m] - sizes[m] * firmEffects[firms[m]];
    return total / rowsOfWorker(matches, worker);
  });
}

export async function fitEffects(design: Design, runtime: Runtime): Promise<EffectsFit> {
  const [workers, firms] = design.sample.effects;
  const rows = workers.codes.length;
  const adjusted = await withoutControls(design, runtime);
  const { deviations } = adjusted;
  runtime.report({ stage: 'Estimating the effects', fraction: null });
  const matchOfRow = new Int32Array(rows);
  const matches = matchesOf(workers, firms, undefined, matchOfRow);
  const movers = moversOf(matches);
  const graph = { matches, movers, laplacian: laplacianOf(movers), sizes: firmSizes(matches), rows };
  const [sums, residualSums, products] = [0, 1, 2].map(() => sharedDoubles(matches.firms.length));
  for (let i = 0; i < rows; i++) sums[matchOfRow[i]] += deviations[i];
  const [firmEffects] = solvePrecisely(graph.laplacian, graph.sizes, [firmTotals(graph, sums)]);
  const workerEffects = workerEffectsOf(matches, sums, firmEffects);
  let residualSquares = 0;
  for (let i = 0; i < rows; i++) {
    const residual = deviations[i] - workerEffects[workers.codes[i]] - firmEffects[firms.codes[i]];
    residualSums[matchOfRow[i]] += residual;
    products[matchOfRow[i]] += deviations[i] * residual;
    residualSquares += residual * residual;
  }
  // The outcome is constant if it varies only in its last digits.
  const { mean, squares } = adjusted.outcome;
  const total = squares > 1e-27 * rows * mean ** 2 ? squares : 0;
  requireResidualVariation(
    {
      sample: design.sample,
      kept: [],
      squares: { total, within: residualSquares, residual: residualSquares },
    },
    design.outcome.term,
  );
  return { ...graph, ...adjusted, firmEffects, workerEffects, sums, residualSums, products, residualSquares };
}

/** The effects' sums of squares and products over the rows. */
export function plugInSums({ matches, firmEffects, workerEffects }: EffectsFit): ByComponent {
  const { starts, firms, sizes } = matches;
  const sums = { firm: 0, covariance: 0, worker: 0 };
  workerEffects.forEach((worker, w) => {
    for (let m = starts[w]; m < starts[w + 1]; m++) {
      const firm = firmEffects[firms[m]];
      sums.firm += sizes[m] * firm * firm;
      sums.covariance += sizes[m] * firm * worker;
      sums.worker += sizes[m] * worker * worker;
    }
  });
  return sums;
}
