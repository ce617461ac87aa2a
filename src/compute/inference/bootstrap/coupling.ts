// How a bootstrap refit links the clusters' scores. A draw multiplies cluster h's residuals r_h by v_h. Refitting
// projects the product on the regressors and the crossed effects, which subtracts Σ_h v_h C_hg from cluster g's score.
// Here C_hg = r_h'H_hg a_g, with H the hat matrix and a the coefficient's unit column (see statistics.ts). Nested
// effects play no part, because a multiple of r_h is still free of them.
import {
  addTo,
  dotAt,
  fromRows,
  matrixOf,
  share,
  sideBySide,
  transpose,
  zeros,
  type Matrix,
} from '@compute/numerics/linalg/matrix';
import { multiply, multiplyTransposed } from '@compute/numerics/linalg/products';
import { defineTask } from '@compute/numerics/runtime';
import { absorb, prepareAbsorber, type Absorber } from '@compute/regression/fixed-effects/absorb';
import type { ClusterInverse } from '@compute/regression/fixed-effects/cluster-inverse';
import { totalLevels, type EffectLayout } from '@compute/regression/fixed-effects/layout';
import { UserError } from '@shared/errors';
import type { FitContext } from '../context';
import { clusterScores } from '../variances/scores';

/** The most entries in a matrix of clusters by levels, or of clusters by clusters. */
const MAX_ENTRIES = 2.5e7;

/** Matrices whose product is C: either C alone, or two thin factors where those are smaller. */
export type Coupling = Matrix[];

/** Returns the function from any residuals r, free of the fixed effects, to their C for this column a. */
export async function prepareCoupling(
  context: FitContext,
  column: Float64Array,
): Promise<(residuals: Float64Array) => Promise<Coupling>> {
  const { fit, runtime } = context;
  const [clustering] = fit.sample.clusters;
  const clusters = clustering.ids.length;
  const inverse = await context.clusterInverse();
  const hasBasis = inverse.kind !== 'refit' && clusters * totalLevels(inverse.layout.crossed) <= MAX_ENTRIES;
  if (!hasBasis && clusters ** 2 > MAX_ENTRIES) {
    throw new UserError(
      'too-many-effects',
      `The bootstrap is too large to compute: there are ${clusters} clusters, and fixed effects with many levels cut across them. With this many clusters it seldom differs from cr1 standard errors: use those, or cluster more coarsely.`,
    );
  }
  const loadingsOf = async (values: Float64Array): Promise<Matrix> => {
    const own = transpose(fromRows(await clusterScores(fit.basis, values, clustering, runtime)));
    return hasBasis ? sideBySide(own, effectLoadings(inverse, values)) : own;
  };
  const right = await loadingsOf(column);
  return async (residuals) => {
    const left = residuals === column ? right : await loadingsOf(residuals);
    if (hasBasis && 2 * right.cols < clusters) return [share(left), share(transpose(right))];
    const whole = multiplyTransposed(left, right);
    const absorber = hasBasis ? null : prepareAbsorber(fit.sample.effects, fit.sample.weights);
    if (absorber) {
      const input = { absorber, starts: inverse.layout.starts, column, residuals };
      const options = { stage: 'Preparing the bootstrap', work: 50 * column.length * clusters };
      const columns = await runtime.map(projectClusterTask, input, clusters, options);
      addTo(whole.data, transpose(fromRows(columns)).data);
    }
    return [share(whole)];
  };
}

/** The sums D_g'v_g of `values` within each level of the crossed effects, with a row for each cluster. */
function levelSums({ starts, weights, crossed }: EffectLayout, values: Float64Array): Matrix {
  const sums = zeros(starts.length - 1, totalLevels(crossed));
  let offset = 0;
  for (const { codes, count, values: entries } of crossed) {
    for (let g = 0; g < sums.rows; g++) {
      const at = g * sums.cols + offset;
      for (let i = starts[g]; i < starts[g + 1]; i++)
        sums.data[at + codes[i]] +=
          (weights ? Math.sqrt(weights[i]) * values[i] : values[i]) * (entries ? entries[i] : 1);
    }
    offset += count;
  }
  return sums;
}

/** Each cluster's rows of `values` in an orthonormal basis of the crossed effects. */
function effectLoadings(inverse: ClusterInverse, values: Float64Array): Matrix {
  const sums = levelSums(inverse.layout, values);
  if (inverse.kind === 'dense') return multiply(sums, inverse.projection.whitening);
  if (inverse.kind !== 'single') return sums;
  const { rows, cols, data } = sums;
  return matrixOf(rows, cols, (g, level) => data[g * cols + level] / Math.sqrt(inverse.totals[level]));
}

interface ProjectionInput {
  absorber: Absorber;
  starts: Int32Array;
  column: Float64Array;
  residuals: Float64Array;
}

/** Column g of the fixed effects' part of C, found by absorbing them from a_g, with no matrix over their levels. */
const projectClusterTask = defineTask(
  'bootstrap-projection',
  ({ absorber, starts, column, residuals }: ProjectionInput, g) => {
    const { weights } = absorber;
    const [start, end] = [starts[g], starts[g + 1]];
    const values = new Float64Array(column.length);
    for (let i = start; i < end; i++) values[i] = weights ? column[i] / Math.sqrt(weights[i]) : column[i];
    if (!absorb(absorber, values, dotAt(column, start, column, start, end - start))) {
      throw new UserError(
        'not-converged',
        'The bootstrap could not absorb the fixed effects, which are barely connected to each other. Remove one, or keep the largest connected set.',
      );
    }
    if (weights) for (let i = 0; i < values.length; i++) values[i] *= Math.sqrt(weights[i]);
    for (let i = start; i < end; i++) values[i] -= column[i];
    return Float64Array.from(
      { length: starts.length - 1 },
      (_, h) => -dotAt(values, starts[h], residuals, starts[h], starts[h + 1] - starts[h]),
    );
  },
);
