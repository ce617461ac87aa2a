import { UserError } from '@shared/errors';
import { INTERCEPT } from '@shared/result';
import { buildColumns, type DesignColumn } from '../design/columns';
import type { Design } from '../design/design';
import { type Regressor } from '../design/regressors';
import { prepareAbsorber } from '../effects/absorb';
import { dot, entry, matrixOf, range, type Matrix } from '../linalg/matrix';
import type { Runtime } from '../runtime';
import type { Sample } from '../sample/sample';
import { orthonormalise } from './orthonormalise';

/**
 * A least-squares fit in orthonormal coordinates: U = X̃T, so β = Tγ and Q = TT'. Inference works on U, where
 * the units and the conditioning of the regressors no longer matter. Rows are scaled by √w throughout.
 */
export interface Fit {
  sample: Sample;
  outcome: Regressor;
  /** The regressors that are not omitted. */
  kept: Regressor[];
  /** U */
  basis: Float64Array[];
  /** T */
  toCoefficients: Matrix;
  coefficients: Float64Array;
  residuals: Float64Array;
  outcomeMean: number;
  /** The outcome's sum of squares: about its mean, after the fixed effects, and after the regressors too. */
  squares: { total: number; within: number; residual: number };
  converged: boolean;
}

export async function fitLeastSquares(design: Design, runtime: Runtime): Promise<Fit> {
  const [fit] = await fitTargets(design, [design.outcome], runtime);
  requireResidualVariation(fit, design.outcome.term);
  return fit;
}

/** Regresses each target on the design's regressors. The fits share one basis. */
export async function fitTargets(
  { sample, regressors, hasConstant }: Design,
  targets: Regressor[],
  runtime: Runtime,
): Promise<Fit[]> {
  const absorber = prepareAbsorber(sample.effects, sample.weights);
  const columns = await buildColumns(
    [...regressors, ...targets],
    sample,
    { centre: hasConstant, absorber },
    runtime,
  );
  const negligible = columns.slice(0, regressors.length).map((column) => column.negligible);
  const { kept, transform, squares } = await orthonormalise(
    columns.map(({ values }) => values),
    negligible,
    runtime,
  );
  if (regressors[0]?.term === INTERCEPT) restoreMeans(transform, columns);
  const toCoefficients = matrixOf(kept.length, kept.length, (i, j) => entry(transform, j, kept[i]));
  return range(0, targets.length).map((target) => {
    const index = regressors.length + target;
    const { values, mean, centredSquares, negligible } = columns[index];
    const total = hasConstant ? centredSquares : squares[index];
    return {
      sample,
      outcome: targets[target],
      kept: kept.map((j) => regressors[j]),
      basis: kept.map((j) => columns[j].values),
      toCoefficients,
      // The residual is y − Xβ, so its row of the transform holds −β.
      coefficients: Float64Array.from(kept, (j) => -entry(transform, kept.length + target, j)),
      residuals: values,
      outcomeMean: mean,
      squares: {
        total: centredSquares > negligible ? total : 0,
        within: squares[index],
        residual: dot(values, values),
      },
      converged: columns.every((column) => column.converged),
    };
  });
}

/** In the units of the outcome: no longer scaled by √w. */
export const plainResiduals = ({ residuals, sample: { weights } }: Fit): Float64Array =>
  weights ? residuals.map((value, i) => value / Math.sqrt(weights[i])) : residuals;

/** Rewrites combinations of centred columns as combinations of the raw ones and the intercept, column 0. */
function restoreMeans({ rows, cols, data }: Matrix, columns: DesignColumn[]): void {
  for (let i = 0; i < rows; i++)
    for (let j = 1; j < cols; j++) data[i * cols] -= data[i * cols + j] * columns[j].mean;
}

export function requireResidualVariation(
  { squares, sample, kept }: Pick<Fit, 'squares' | 'sample' | 'kept'>,
  outcome: string,
): void {
  if (squares.total === 0) {
    throw new UserError(
      'constant-outcome',
      `The outcome ${outcome} is constant in this sample, so there is nothing to explain. Check the outcome and the sample.`,
    );
  }
  if (squares.residual > 1e-20 * squares.total) return;
  const cause =
    squares.within <= 1e-20 * squares.total
      ? 'It does not vary within the fixed effects; remove one of them.'
      : kept.length >= sample.rows.length
        ? 'There are as many coefficients as rows; remove regressors.'
        : 'Check whether a regressor was computed from it.';
  throw new UserError(
    'exact-fit',
    `The model fits ${outcome} exactly, so no standard error exists. ${cause}`,
  );
}

/** K: the coefficients, with one for the constant and levels − 1 for each effect that counts. */
export function parameterCount(
  { kept, sample }: Pick<Fit, 'kept' | 'sample'>,
  effects: 'all' | 'non-nested',
): number {
  const counted = sample.effects.filter(({ nested }) => effects === 'all' || !nested);
  return counted.reduce(
    (count, { ids }) => count + ids.length - 1,
    kept.length + Math.min(1, sample.effects.length),
  );
}
