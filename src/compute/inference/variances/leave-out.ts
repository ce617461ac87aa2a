import { clusterCount } from '@compute/model/sample/sample';
import { sharedDoubles } from '@compute/numerics/buffers';
import { columnProducts } from '@compute/numerics/linalg/columns';
import { dot, entry, matrixOf } from '@compute/numerics/linalg/matrix';
import { buildColumns, rawColumn, scaleByWeights } from '@compute/regression/columns';
import { prepareAbsorber } from '@compute/regression/fixed-effects/absorb';
import type { Fit } from '@compute/regression/least-squares';
import type { Fix, Problem } from '@shared/errors';
import type { FitContext, VarianceMethod } from '../context';
import { identifiedShifts, type Meat } from './meat';
import { clusterScores } from './scores';

export const USE_DETRENDED: Fix = {
  kind: 'change-model',
  label: 'Use the detrended form',
  changes: { se: 'leave-out-detrended' },
};

/** The variance counts as noisy if the crossed effects explain this many times the sum of squares that they leave. */
const LARGE_EFFECTS = 4;

const NOISY: Problem = {
  code: 'noisy-leave-out',
  message:
    'The fixed effects that cross the clusters are large, as under a strong time trend, which makes leave-out standard errors erratic. Use the detrended form, which takes them out of the outcome first.',
  fix: USE_DETRENDED,
};

/**
 * Σ_g U_g'y_g (U_g'ũ_g)', symmetrised, where U is the fit's basis and ũ_g the error in predicting cluster g from the
 * others. The refit's normal equations give U_g'ũ_g = −δ_g, its shift.
 */
async function meatWith(context: FitContext, outcome: Float64Array): Promise<Meat> {
  const { fit, runtime } = context;
  const refits = await context.refits();
  const clustering = fit.sample.clusters.at(0);
  const scores = clustering
    ? await clusterScores(fit.basis, outcome, clustering, runtime)
    : fit.basis.map((column) => {
        const score = sharedDoubles(column.length);
        for (let i = 0; i < score.length; i++) score[i] = column[i] * outcome[i];
        return score;
      });
  const size = scores.length;
  const products = await columnProducts([...scores, ...identifiedShifts(refits)], runtime);
  return {
    ...matrixOf(size, size, (i, j) => -(entry(products, i, size + j) + entry(products, j, size + i)) / 2),
    apart: refits.unidentified.map((refit) => ({
      refit,
      partner: Float64Array.from(scores, (column) => column[refit.cluster]),
      weight: -1,
    })),
  };
}

function outcomeAbout({ outcome, sample }: Fit, centre: number): Float64Array {
  const values = rawColumn(outcome.ingredients, sample.rows);
  for (let i = 0; i < values.length; i++) values[i] -= centre;
  scaleByWeights(values, sample.weights);
  return values;
}

export const leaveOutMeat = (context: FitContext, centre: number): Promise<Meat> =>
  meatWith(context, outcomeAbout(context.fit, centre));

/** Nested effects cancel from a cluster's score. The others do not, however well the model fits them. */
async function hasLargeEffects({ fit, runtime }: FitContext): Promise<boolean> {
  const { outcome, sample, squares } = fit;
  if (sample.effects.every(({ nested }) => nested)) return false;
  const absorber = prepareAbsorber(
    sample.effects.filter(({ nested }) => nested),
    sample.weights,
  );
  const [{ values }] = await buildColumns([outcome], sample, { centre: true, absorber }, runtime);
  return dot(values, values) - squares.within > LARGE_EFFECTS * squares.within;
}

/** Kline, Saggio and Sølvsten's variance, with the outcome demeaned as in Saggio's `KSS_SE`. */
export const leaveOutVariance: VarianceMethod = async (context) => ({
  meat: await leaveOutMeat(context, context.fit.outcomeMean),
  reference: clusterCount(context.fit.sample) - 1,
  warnings: (await hasLargeEffects(context)) ? [NOISY] : [],
});

/** The same with every fixed effect removed from the outcome, so that their size adds no noise. */
export const leaveOutDetrended: VarianceMethod = async (context) => {
  const { outcome, sample } = context.fit;
  const absorber = prepareAbsorber(sample.effects, sample.weights);
  const [{ values }] = await buildColumns([outcome], sample, { centre: true, absorber }, context.runtime);
  return { meat: await meatWith(context, values), reference: clusterCount(sample) - 1 };
};
