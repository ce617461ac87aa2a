// The regression of ψ̂ on covariates, row by row. A coefficient is Σ c_m × (the match's sum), with variance Σ c_m² s_m.
import { coefficientRows, describeEstimate } from '@compute/inference/estimates';
import type { Advice } from '@compute/inference/test-advice';
import type { Design } from '@compute/model/design/design';
import { evaluatorFor, expandTerms, interceptRegressor } from '@compute/model/design/regressors';
import { expressionOf } from '@compute/model/formula/print';
import type { Term } from '@compute/model/formula/types';
import { sharedDoubles } from '@compute/numerics/buffers';
import { addTo, dot, entry, rowOf } from '@compute/numerics/linalg/matrix';
import type { Runtime } from '@compute/numerics/runtime';
import { fitTargets, type Fit } from '@compute/regression/least-squares';
import { solvePrecisely } from '@compute/regression/two-way/laplacian';
import { rowsOfWorker, type Movers } from '@compute/regression/two-way/matches';
import type { Coefficient } from '@shared/result';
import type { EffectsFit } from './fit';
import { adviseOnRegression, effectiveMovers } from './regress-advice';

export const covariatesOf = ({ dataset, sample }: Design, terms: Term[]): Design['regressors'] =>
  expandTerms(terms, { dataset, evaluate: evaluatorFor(dataset), rows: sample.rows, hasConstant: true });

function regressionOf(design: Design, terms: Term[], { firmEffects }: EffectsFit): Design {
  const { dataset, sample } = design;
  const values = sharedDoubles(dataset.rows);
  sample.effects[1].codes.forEach((firm, i) => (values[sample.rows[i]] = firmEffects[firm]));
  const evaluate = evaluatorFor(dataset);
  return {
    ...design,
    formula: { ...design.formula, terms, fixedEffects: [], intercept: true },
    columns: [design.columns[0], ...terms.flat().map(expressionOf).map(evaluate)],
    sample: { ...sample, effects: [], primary: null },
    outcome: { ...design.outcome, ingredients: [{ values, power: 1 }] },
    regressors: [interceptRegressor(), ...covariatesOf(design, terms)],
  };
}

/** For each coefficient but the intercept, the weights g with which it is g'ψ̂. */
function firmWeights({ basis, toCoefficients }: Fit, firms: Int32Array, count: number): Float64Array[] {
  const totals = basis.map((column) => {
    const byFirm = new Float64Array(count);
    for (let i = 0; i < column.length; i++) byFirm[firms[i]] += column[i];
    return byFirm;
  });
  return basis.slice(1).map((_, j) => {
    const weights = new Float64Array(count);
    // The basis is centred, so the intercept's column has no part in a slope.
    for (let k = j + 1; k < basis.length; k++) addTo(weights, totals[k], entry(toCoefficients, j + 1, k));
    return weights;
  });
}

/** With c_m = d_m'K g, where `solved` is K g. */
function varianceOf(movers: Movers, noise: Float64Array, solved: Float64Array): number {
  const { starts, firms, sizes } = movers;
  let variance = 0;
  for (let mover = 0; mover + 1 < starts.length; mover++) {
    let total = 0;
    for (let m = starts[mover]; m < starts[mover + 1]; m++) total += sizes[m] * solved[firms[m]];
    const mean = total / rowsOfWorker(movers, mover);
    for (let m = starts[mover]; m < starts[mover + 1]; m++)
      variance += (solved[firms[m]] - mean) ** 2 * noise[m];
  }
  return variance;
}

const NORMAL = { df: Infinity, scale: 1 };

/** The intercept is left out, since the level of the effects is a convention. */
export async function regressEffects(
  design: Design,
  terms: Term[],
  effects: EffectsFit,
  noise: Float64Array,
  level: number,
  runtime: Runtime,
): Promise<Advice & { coefficients: Coefficient[] }> {
  const regression = regressionOf(design, terms, effects);
  const [fit] = await fitTargets(regression, [regression.outcome], runtime);
  const { laplacian, sizes, movers } = effects;
  const weights = firmWeights(fit, design.sample.effects[1].codes, sizes.length);
  const solutions = solvePrecisely(laplacian, sizes, weights);
  const estimates = solutions.map((solved, j) => {
    // A term whose mean is the same in every firm has a coefficient of zero, and the rest is rounding.
    const between = weights[j].reduce((total, weight, firm) => total + (weight * weight) / sizes[firm], 0);
    const own = rowOf(fit.toCoefficients, j + 1);
    const varies = between > 1e-20 * dot(own, own);
    const [estimate, variance] = varies
      ? [fit.coefficients[j + 1], varianceOf(movers, noise, solved)]
      : [0, 0];
    return describeEstimate(fit.kept[j + 1].term, estimate, variance, NORMAL, level);
  });
  const tested = estimates.flatMap(({ term, p }, j) =>
    p === null ? [] : { term, movers: effectiveMovers(movers, solutions[j]) },
  );
  return {
    coefficients: coefficientRows(regression.regressors.slice(1), fit.kept.slice(1), estimates),
    ...adviseOnRegression(tested, design.sample.effects[1].name),
  };
}
