import { hasDummies, hasSlopes, holdConstant } from '@compute/data/level-basis';
import { centreTerms, type CentredTerm } from '@compute/model/design/centring';
import type { Design } from '@compute/model/design/design';
import type { Regressor } from '@compute/model/design/regressors';
import { TermFacts } from '@compute/model/design/term-span';
import type { Sample } from '@compute/model/sample/sample';
import { dot, entry, matrixOf, range, rowsOf, sum, type Matrix } from '@compute/numerics/linalg/matrix';
import type { Runtime } from '@compute/numerics/runtime';
import { UserError } from '@shared/errors';
import { INTERCEPT } from '@shared/result';
import { asWritten, writtenFromCentred, type Dependencies } from './as-written';
import { buildColumns, type Absorbing } from './columns';
import { absorbsDirectly, buildDirectly } from './direct-columns';
import { prepareAbsorber } from './fixed-effects/absorb';
import { effectRank } from './fixed-effects/rank';
import { rankWithSlopes } from './fixed-effects/slope-rank';
import { orthonormalise } from './orthonormalise';

/**
 * A least-squares fit in orthonormal coordinates. X̃ holds the regressors with the fixed effects removed, and the
 * upper triangular T makes U = X̃T orthonormal. With γ the coefficients on U, β = Tγ and Q = (X̃'X̃)⁻¹ = TT'.
 * Inference works on U, where the units and the conditioning of the regressors no longer matter. Every row is scaled
 * by the square root of its weight w.
 */
export interface Fit {
  sample: Sample;
  outcome: Regressor;
  /** The regressors that are not omitted. A power or an interaction may have moved behind its lower-order terms. */
  kept: Regressor[];
  /** Whether the first kept regressor is the intercept. */
  hasIntercept: boolean;
  /** The columns of U. */
  basis: Float64Array[];
  /** T, which takes coefficients on `basis` to coefficients on the regressors. */
  toCoefficients: Matrix;
  coefficients: Float64Array;
  residuals: Float64Array;
  outcomeMean: number;
  /** The outcome's sum of squares: about its mean, after the fixed effects, and after the regressors too. */
  squares: { total: number; within: number; residual: number };
  converged: boolean;
}

/** The regressors of `last` follow the design's own in the fit. */
export async function fitLeastSquares(
  design: Design,
  runtime: Runtime,
  last: Regressor[] = [],
): Promise<Fit> {
  const [fit] = await fitTargets(design, [design.outcome], runtime, last);
  requireResidualVariation(fit, design.outcome.term);
  return fit;
}

/** Regresses each target on the design's regressors. The fits share one basis. `absorbing` is for a caller that has the sample's absorber already. */
export async function fitTargets(
  design: Design,
  targets: Regressor[],
  runtime: Runtime,
  last: Regressor[] = [],
  absorbing?: Absorbing,
): Promise<Fit[]> {
  const terms = centreTerms(new TermFacts(design), design.regressors, last);
  const { fits, dependencies } = await fitCentred(design, terms, targets, runtime, absorbing);
  const toWritten = writtenFromCentred(terms, dependencies);
  return fits.map((fit) => asWritten(fit, toWritten));
}

async function absorbedColumns(regressors: Regressor[], sample: Sample, centre: boolean, runtime: Runtime) {
  const direct = absorbsDirectly(sample) && (await buildDirectly(regressors, sample, runtime));
  if (direct) return direct;
  return buildColumns(
    regressors,
    sample,
    { centre, absorber: prepareAbsorber(sample.effects, sample.weights) },
    runtime,
  );
}

/** Like `fitTargets`, but the coefficients are those of the centred columns, not of the terms as written. */
export async function fitCentred(
  { sample, hasConstant }: Design,
  terms: CentredTerm[],
  targets: Regressor[],
  runtime: Runtime,
  absorbing?: Absorbing,
): Promise<{ fits: Fit[]; dependencies: Dependencies }> {
  const regressors = terms.map(({ built }) => built);
  const columns = absorbing
    ? await buildColumns([...regressors, ...targets], sample, { centre: hasConstant, ...absorbing }, runtime)
    : await absorbedColumns([...regressors, ...targets], sample, hasConstant, runtime);
  const negligible = columns.slice(0, regressors.length).map((column) => column.negligible);
  const { kept, transform, squares, dependencies } = await orthonormalise(
    columns.map(({ values }) => values),
    negligible,
    runtime,
  );
  const hasIntercept = regressors[0]?.term === INTERCEPT && kept[0] === 0;
  if (hasIntercept)
    for (const row of [...rowsOf(transform), ...dependencies.values()]) restoreMeans(row, columns);
  const toCoefficients = matrixOf(kept.length, kept.length, (i, j) => entry(transform, j, kept[i]));
  const fits = range(0, targets.length).map((target) => {
    const index = regressors.length + target;
    const { values, mean, centredSquares, negligible } = columns[index];
    const total = hasConstant ? centredSquares : squares[index];
    return {
      sample,
      outcome: targets[target],
      kept: kept.map((j) => terms[j].written),
      hasIntercept,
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
  return { fits, dependencies };
}

/** In the units of the outcome: no longer scaled by √w. */
export const plainResiduals = ({ residuals, sample: { weights } }: Fit): Float64Array =>
  weights ? residuals.map((value, i) => value / Math.sqrt(weights[i])) : residuals;

/** Turns weights on demeaned columns into weights on the original columns, by adjusting the intercept's (index 0). */
export function restoreMeans(weights: Float64Array, columns: { mean: number }[]): void {
  for (let j = 1; j < weights.length; j++) weights[0] -= weights[j] * columns[j].mean;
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

type CountedEffects = 'all' | 'non-nested';

/** The ranks are cached, because a simulation asks for them again in every draw. */
const ranks = new WeakMap<Sample, Partial<Record<CountedEffects, number>>>();

/** K: the number of coefficients plus the rank of the chosen fixed effects. */
export function parameterCount(
  { kept, sample }: Pick<Fit, 'kept' | 'sample'>,
  effects: CountedEffects,
): number {
  if (sample.effects.length === 0) return kept.length;
  const known = ranks.get(sample) ?? {};
  ranks.set(sample, known);
  known[effects] ??= effects === 'all' ? fullRank(sample) : clusteredCount(sample);
  return kept.length + known[effects];
}

const fullRank = ({ effects, rows }: Sample): number =>
  effects.some(hasSlopes) ? rankWithSlopes(effects, rows) : effectRank(effects);

/** The constant counts even where only nested effects hold it. So does every varying slope, as in fixest. */
function clusteredCount({ effects }: Sample): number {
  const crossing = effects.filter((effect) => hasDummies(effect) && !effect.nested);
  const slopes = sum(effects.map(({ ids, slopes }) => ids.length * (slopes?.columns.length ?? 0)));
  return slopes + Math.max(Number(holdConstant(effects)), effectRank(crossing));
}
