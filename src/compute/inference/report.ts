// From estimates and a way to get their covariance to what a result prints. Any linear estimator ends here.
import { DEFAULT_LEVEL, type ModelSpec } from '@shared/analysis';
import type { Problem } from '@shared/errors';
import type { Estimate, ModelResult } from '@shared/result';
import { briefList } from '@shared/wording';
import type { Design } from '../design/design';
import type { Regressor } from '../design/regressors';
import { dot, entry, fromRows, identity, rowsOf, submatrix, type Matrix } from '../linalg/matrix';
import { describeEffect, planEffects } from '../margins/effects';
import { simultaneousBand } from './bands';
import { combinationContrasts, resolveTerms } from './contrasts';
import type { Reference } from './distributions';
import { coefficientRows, describeEstimate, noEstimate } from './estimates';
import { jointTest } from './joint-test';

export interface Covariance {
  covariance: Matrix;
  /** For joint tests, and for each contrast that has no adjustment of its own. */
  df: number;
  adjustments?: Reference[];
  warnings: Problem[];
}

/** Each row r of `contrasts` is a combination r'β of the kept coefficients. */
export type Uncertainty = (contrasts: Matrix) => Promise<Covariance> | Covariance;

export interface LinearEstimates {
  /** Marginal effects are averaged over its sample. */
  design: Design;
  /** In the order to print, the omitted ones included. */
  regressors: Regressor[];
  kept: Regressor[];
  coefficients: Float64Array;
}

export type InferenceReport = Pick<
  ModelResult,
  'coefficients' | 'combinations' | 'tests' | 'bands' | 'marginalEffects' | 'warnings'
>;

export async function reportInference(
  spec: ModelSpec,
  model: LinearEstimates,
  uncertainty: Uncertainty,
): Promise<InferenceReport> {
  const { regressors, kept, coefficients } = model;
  const level = spec.level ?? DEFAULT_LEVEL;
  const combinations = combinationContrasts(spec, model);
  const estimable = combinations.flatMap(({ name, contrast }) => (contrast ? { name, contrast } : []));
  const names = [...kept.map(({ term }) => term), ...estimable.map(({ name }) => name)];
  const contrasts = [...rowsOf(identity(kept.length)), ...estimable.map(({ contrast }) => contrast)];
  const sets = (key: 'tests' | 'bands') =>
    (spec[key] ?? []).map((set) => ({ name: set.name, ...resolveTerms(spec, key, set, regressors, names) }));
  const [testSets, bandSets] = [sets('tests'), sets('bands')];

  const plans = planEffects(spec, model);
  const effectRows = plans.map(({ rows }) =>
    rows.flatMap(({ term, group, contrast }) => {
      if (!contrast) return [];
      names.push(`the marginal effect of ${term}${group === null ? '' : ` in ${group}`}`);
      return contrasts.push(contrast) - 1;
    }),
  );

  const { covariance, df, adjustments, warnings } = await uncertainty(fromRows(contrasts));
  const variances = names.map((_, r) => entry(covariance, r, r));
  const estimates = names.map((name, r) =>
    describeEstimate(
      name,
      dot(contrasts[r], coefficients),
      variances[r],
      adjustments?.[r] ?? { df, scale: 1 },
      level,
    ),
  );
  const pick = (rows: number[]): [Estimate[], Matrix] => [
    rows.map((r) => estimates[r]),
    submatrix(covariance, rows, rows),
  ];
  const tests = testSets.map(({ name, rows }) => jointTest(name, ...pick(rows), df));
  return {
    coefficients: coefficientRows(regressors, kept, estimates),
    combinations: combinations.map(({ name, contrast }) =>
      contrast ? estimates[names.lastIndexOf(name)] : noEstimate(name),
    ),
    tests,
    bands: bandSets.map(({ name, rows }) => simultaneousBand(name, ...pick(rows), level)),
    ...(plans.length > 0 && {
      marginalEffects: plans.map((plan, index) => describeEffect(plan, ...pick(effectRows[index]), level)),
    }),
    warnings: [
      ...warnings,
      ...plans.flatMap((plan) => plan.warnings),
      ...varianceWarnings(names, variances),
      ...[...combinations, ...testSets, ...bandSets].flatMap(({ warning }) => warning ?? []),
      ...tests.filter(({ statistic }) => statistic === null).map(({ name }) => refusedTest(name)),
    ],
  };
}

function refusedTest(name: string): Problem {
  return {
    code: 'singular-test',
    message: `The test "${name}" cannot be made: the variance of its restrictions is singular or not positive. That happens with about as many restrictions as clusters, or with restrictions that repeat each other. Test fewer terms.`,
  };
}

function varianceWarnings(names: string[], variances: number[]): Problem[] {
  const negative = names.filter((_, r) => variances[r] < 0);
  const zero = names.filter((_, r) => variances[r] === 0);
  const warnings: Problem[] = [];
  if (negative.length > 0) {
    warnings.push({
      code: 'negative-variance',
      message: `The estimated variance of ${briefList(negative)} is negative, so there is no standard error. The leave-out variance is unbiased but is not a sum of squares, and can fall below zero when few clusters inform a term or the outcome's level varies much more than its error. The jackknife is never negative.`,
      fix: { kind: 'change-model', label: 'Use the jackknife', changes: { se: 'jackknife' } },
    });
  }
  if (zero.length > 0) {
    warnings.push({
      code: 'zero-variance',
      message: `The estimated variance of ${briefList(zero)} is zero, so there is no standard error. The fit leaves no residual in the clusters that inform it, which is not precision. Use the jackknife, or finer clusters.`,
    });
  }
  return warnings;
}
