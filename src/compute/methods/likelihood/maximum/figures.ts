// The deviance and the log-likelihood of an index, and the model with a constant alone that they are set against.
import { sum } from '@compute/numerics/linalg/matrix';
import { defineTask, type Runtime } from '@compute/numerics/runtime';
import { FAMILIES } from './families';
import { outcomeMean, passOver, type Observed } from './observed';

const MAX_STEPS = 200;

/** The constant that fits best beside the offset. */
export function bestConstant(observed: Observed): number {
  const { outcome, offset, weights } = observed;
  const family = FAMILIES[observed.family];
  const { mean, weight } = outcomeMean(observed);
  if (!offset) return family.link(mean);
  const highest = offset.reduce((a, b) => Math.max(a, b));
  if (!family.binary) {
    const exposure = offset.reduce(
      (total, value, i) => total + (weights?.[i] ?? 1) * Math.exp(value - highest),
      0,
    );
    return Math.log((mean * weight) / exposure) - highest;
  }
  // Newton's method, kept between two constants whose scores differ in sign.
  let [low, high] = [-highest - 40, 40 - offset.reduce((a, b) => Math.min(a, b))];
  let constant = (low + high) / 2;
  const terms = { loss: 0.5, score: 0.5, curvature: 0.5 };
  for (let step = 0; step < MAX_STEPS; step++) {
    let [score, curvature] = [0, 0];
    for (let i = 0; i < outcome.length; i++) {
      family.assess(outcome[i], offset[i] + constant, terms);
      score += (weights?.[i] ?? 1) * terms.score;
      curvature += (weights?.[i] ?? 1) * terms.curvature;
    }
    const next = constant + score / curvature;
    if (Math.abs(next - constant) < 1e-10) return next;
    if (score > 0) low = constant;
    else high = constant;
    constant = next > low && next < high ? next : (low + high) / 2;
  }
  return constant;
}

interface FiguresInput {
  observed: Observed;
  index: Float64Array;
  constant: number;
}

const figuresTask = defineTask('likelihood-figures', ({ observed, index, constant }: FiguresInput, chunk) => {
  const { outcome, offset, weights, bounds } = observed;
  const family = FAMILIES[observed.family];
  const sums = { fitted: 0, empty: 0, saturated: 0 };
  for (let i = bounds[chunk]; i < bounds[chunk + 1]; i++) {
    const weight = weights ? weights[i] : 1;
    sums.fitted += weight * family.deviance(outcome[i], index[i]);
    sums.empty += weight * family.deviance(outcome[i], offset ? constant + offset[i] : constant);
    sums.saturated += weight * family.saturated(outcome[i]);
  }
  return sums;
});

/** McFadden's pseudo-R² is measured against a constant and the offset. */
export async function likelihoodFigures(observed: Observed, index: Float64Array, runtime: Runtime) {
  const constant = bestConstant(observed);
  const parts = await runtime.map(figuresTask, { observed, index, constant }, ...passOver(observed));
  const total = (key: keyof (typeof parts)[number]): number => sum(parts.map((part) => part[key]));
  const logLikelihood = total('saturated') - total('fitted') / 2;
  const pseudoR2 = 1 - logLikelihood / (total('saturated') - total('empty') / 2);
  return { deviance: total('fitted'), logLikelihood, pseudoR2 };
}
