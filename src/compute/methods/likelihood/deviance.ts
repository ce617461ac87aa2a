// CV and CCV of a likelihood model: the deviance of the index that its working regression predicts, z + offset − ũ/√v.
import { clusterStarts } from '@compute/model/sample/sample';
import { sharedDoubles } from '@compute/numerics/buffers';
import { groupChunks } from '@compute/numerics/chunks';
import { sum } from '@compute/numerics/linalg/matrix';
import { defineTask } from '@compute/numerics/runtime';
import { solutionOf } from '@compute/regression/leave-out/least-norm';
import { rowError, type RowFit } from '@compute/regression/leave-out/rows';
import { FAMILIES } from './maximum/families';
import type { LikelihoodFit } from './maximum/fit';
import { passOver, type Observed } from './maximum/observed';
import type { Scoring } from '@compute/inference/cross-validation/cross-validate';

const STAGE = 'Cross-validating';

interface Fitted extends Pick<LikelihoodFit, 'observed' | 'index'> {
  /** v, and the working regression's residuals ê. */
  weights: Float64Array;
  residuals: Float64Array;
}

/** Since z + offset = η + ê/√v, this needs no working outcome. */
export const leftOutIndex = (
  { index, weights, residuals }: Omit<Fitted, 'observed'>,
  row: number,
  error: number,
) => index[row] + (residuals[row] - error) / Math.sqrt(weights[row]);

const lossAt = ({ family, outcome, weights }: Observed, row: number, index: number): number =>
  (weights ? weights[row] : 1) * FAMILIES[family].deviance(outcome[row], index);

interface ClusterInput extends Fitted {
  errors: Float64Array;
  starts: Int32Array;
  bounds: number[];
  losses: Float64Array;
}

const clusterTask = defineTask('cluster-deviances', (input: ClusterInput, chunk) => {
  const { observed, errors, starts, bounds, losses } = input;
  for (let cluster = bounds[chunk]; cluster < bounds[chunk + 1]; cluster++) {
    let loss = 0;
    for (let i = starts[cluster]; i < starts[cluster + 1]; i++)
      loss += lossAt(observed, i, leftOutIndex(input, i, errors[i]));
    losses[cluster] = loss;
  }
});

interface RowInput extends Fitted, RowFit {
  leverages: Float64Array;
  losses?: Float64Array;
}

const rowTask = defineTask('row-deviances', (input: RowInput, chunk) => {
  const { observed, leverages, losses } = input;
  let total = 0;
  for (let i = observed.bounds[chunk]; i < observed.bounds[chunk + 1]; i++) {
    const loss = lossAt(observed, i, leftOutIndex(input, i, rowError(input, leverages, i)));
    if (losses) losses[i] = loss;
    total += loss;
  }
  return total;
});

export function devianceScoring({ observed, index, weights }: LikelihoodFit): Scoring {
  const [chunks, options] = passOver(observed, STAGE);
  return {
    async byCluster(context) {
      const { fit, runtime } = context;
      const starts = clusterStarts(fit.sample);
      const losses = sharedDoubles(starts.length - 1);
      const errors = await context.leftOutErrors();
      if (!errors) return losses.fill(NaN);
      const bounds = groupChunks(starts);
      const input = { observed, index, weights, residuals: fit.residuals, errors, starts, bounds, losses };
      await runtime.map(clusterTask, input, bounds.length - 1, options);
      return losses;
    },
    async byRow({ fit, runtime }, leverages, losses) {
      const { basis, residuals } = fit;
      const input = { ...solutionOf(fit), basis, residuals, observed, index, weights, leverages, losses };
      return sum(await runtime.map(rowTask, input, chunks, options));
    },
  };
}
