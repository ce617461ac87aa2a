// Turns estimates, and a way to get their covariance, into what a result prints. Every linear estimator uses this.
import type { Design } from '@compute/model/design/design';
import type { Regressor } from '@compute/model/design/regressors';
import type { Reference } from '@compute/numerics/distributions';
import {
  dot,
  entry,
  fromRows,
  identity,
  rowsOf,
  submatrix,
  type Matrix,
} from '@compute/numerics/linalg/matrix';
import type { BootstrapTest, DrawOptions, TestBootstrapOptions } from '@shared/bootstrap';
import type { Problem } from '@shared/errors';
import { DEFAULT_LEVEL, seKindOf, type ModelSpec } from '@shared/model';
import type { Estimate, JointTest, ModelResult } from '@shared/result';
import { briefList } from '@shared/wording';
import { simultaneousBand } from './bands';
import { noTestBootstrap } from './bootstrap/request';
import type { Concentration } from './concentration';
import { combinationContrasts, resolveTerms } from './contrasts';
import { coefficientRows, describeEstimate, noEstimate } from './estimates';
import { plainTest, type Law, type TestFigures } from './joint-test';
import { describeEffect, planEffects } from './marginal-effects/effects';
import type { Link } from './marginal-effects/link';
import { identityLink } from './predictions/identity-link';
import { describePrediction, planPrediction } from './predictions/predictions';
import { throughLink } from './predictions/through-link';
import { adviseOnTest, bootstrapFix, mergeAdvice, USE_JACKKNIFE, type Advice } from './test-advice';
import { USE_DETRENDED } from './variances/leave-out';

export interface TestOutcome {
  figures: TestFigures;
  law?: Law;
  /** The effective number of clusters behind the test. Present only if the test does not allow for that itself. */
  concentration?: () => Concentration;
}

export interface Covariance {
  covariance: Matrix;
  /** For joint tests, and for each contrast that has no adjustment of its own. */
  df: number;
  adjustments?: Reference[];
  warnings: Problem[];
  /** Tests some of the contrasts jointly. Without it, the test is F = Wald / q on `covariance`. */
  test?: (rows: number[]) => Promise<TestOutcome>;
  /** For a method whose intervals are not centred on r'β̂: the figures to report in place of a contrast's own. */
  revise?: (plain: Estimate, row: number) => Estimate;
}

/** Each row r of `contrasts` is a combination r'β of the kept coefficients, and `names` are for warnings. */
export type Uncertainty = (contrasts: Matrix, names?: string[]) => Promise<Covariance> | Covariance;

export interface LinearEstimates {
  /** Marginal effects are averaged over its sample. */
  design: Design;
  /** In the order to print, the omitted ones included. */
  regressors: Regressor[];
  kept: Regressor[];
  coefficients: Float64Array;
  /** Where the mean outcome is not x'β itself. Marginal effects and predictions then use its design. */
  link?: Link;
  /** The wild bootstrap of the test that some contrasts are zero, where the model can have one. */
  bootstrap?: (contrasts: Matrix, options: DrawOptions) => Promise<BootstrapTest>;
}

export type InferenceReport = Pick<
  ModelResult,
  | 'coefficients'
  | 'combinations'
  | 'tests'
  | 'bands'
  | 'marginalEffects'
  | 'predictions'
  | 'warnings'
  | 'notes'
>;

export async function reportInference(
  spec: ModelSpec,
  model: LinearEstimates,
  uncertainty: Uncertainty,
): Promise<InferenceReport> {
  const { regressors, kept, coefficients, link } = model;
  const level = spec.level ?? DEFAULT_LEVEL;
  const combinations = combinationContrasts(spec, model);
  const estimable = combinations.flatMap(({ name, contrast }) => (contrast ? { name, contrast } : []));
  const names = [...kept.map(({ term }) => term), ...estimable.map(({ name }) => name)];
  const contrasts = [...rowsOf(identity(kept.length)), ...estimable.map(({ contrast }) => contrast)];
  const testSets = (spec.tests ?? []).map((set) => ({
    ...set,
    ...resolveTerms(spec, 'tests', set, regressors, names),
  }));
  const bandSets = (spec.bands ?? []).map((set) => ({
    ...set,
    ...resolveTerms(spec, 'bands', set, regressors, names),
  }));

  const values = contrasts.map((contrast) => dot(contrast, coefficients));
  /** Adds the planned rows that have a contrast, and gives their places. */
  const include = (
    subject: string,
    rows: { term: string; group: string | null; contrast?: Float64Array; estimate?: number }[],
  ) =>
    rows.flatMap(({ term, group, contrast, estimate }) => {
      if (!contrast) return [];
      names.push(`${subject} ${term}${group === null ? '' : ` in ${group}`}`);
      values.push(estimate ?? dot(contrast, coefficients));
      return contrasts.push(contrast) - 1;
    });
  const plans = planEffects(spec, model);
  const effectRows = plans.map(({ rows }) => include('the marginal effect of', rows));
  const predictions = (spec.predictions ?? []).map((each) =>
    link
      ? planPrediction(link.design, each, throughLink(link, coefficients), link)
      : planPrediction(model.design, each, identityLink(model)),
  );
  const predictedRows = predictions.map(({ outline, rows }) =>
    include(`the prediction at ${outline.variable} =`, rows),
  );

  const { covariance, df, adjustments, warnings, test, revise } = await uncertainty(
    fromRows(contrasts),
    names,
  );
  const variances = names.map((_, r) => entry(covariance, r, r));
  const plain = names.map((name, r) =>
    describeEstimate(name, values[r], variances[r], adjustments?.[r] ?? { df, scale: 1 }, level),
  );
  const estimates = revise ? plain.map(revise) : plain;
  const pick = (rows: number[]): [Estimate[], Matrix] => [
    rows.map((r) => estimates[r]),
    submatrix(covariance, rows, rows),
  ];
  const tests = [];
  for (const set of testSets) {
    const outcome = (await test?.(set.rows)) ?? { figures: plainTest(...pick(set.rows), df) };
    tests.push(
      await reportTest(
        spec,
        model,
        set,
        outcome,
        fromRows(
          set.rows.map((r) => contrasts[r]),
          0,
          kept.length,
        ),
      ),
    );
  }
  const advice = mergeAdvice(tests);
  return {
    coefficients: coefficientRows(regressors, kept, estimates),
    combinations: combinations.map(({ name, contrast }) =>
      contrast ? estimates[names.lastIndexOf(name)] : noEstimate(name),
    ),
    tests: tests.map((each) => each.test),
    bands: bandSets.map(({ name, rows }) => simultaneousBand(name, ...pick(rows), level)),
    ...(plans.length > 0 && {
      marginalEffects: plans.map((plan, index) => describeEffect(plan, ...pick(effectRows[index]), level)),
    }),
    ...(predictions.length > 0 && {
      predictions: predictions.map((plan, index) =>
        describePrediction(plan, ...pick(predictedRows[index]), level),
      ),
    }),
    warnings: [
      ...warnings,
      ...[...plans, ...predictions].flatMap((plan) => plan.warnings),
      ...varianceWarnings(names, variances, canDetrend(spec, model.design)),
      ...[...combinations, ...testSets, ...bandSets].flatMap(({ warning }) => warning ?? []),
      ...advice.warnings,
    ],
    notes: advice.notes,
  };
}

async function reportTest(
  spec: ModelSpec,
  model: LinearEstimates,
  { name, bootstrap: asked }: { name: string; bootstrap?: TestBootstrapOptions },
  { figures, concentration }: TestOutcome,
  contrasts: Matrix,
): Promise<Advice & { test: JointTest }> {
  if (asked && !model.bootstrap) throw noTestBootstrap(spec, name);
  const bootstrap = asked ? await model.bootstrap?.(contrasts, asked === true ? {} : asked) : undefined;
  const test = { name, ...figures, ...(bootstrap && { bootstrap }) };
  const remedies = {
    jackknife: seKindOf(spec) !== 'jackknife' && model.design.endogenous.length === 0,
    bootstrap: model.bootstrap && !asked ? bootstrapFix(spec, name) : null,
  };
  return { test, ...adviseOnTest(`The test "${name}"`, figures, concentration?.() ?? null, remedies) };
}

const canDetrend = (spec: ModelSpec, { sample }: Design): boolean =>
  seKindOf(spec) === 'leave-out' && sample.effects.length > 0;

function varianceWarnings(names: string[], variances: number[], detrend: boolean): Problem[] {
  const negative = names.filter((_, r) => variances[r] < 0);
  const zero = names.filter((_, r) => variances[r] === 0);
  const warnings: Problem[] = [];
  if (negative.length > 0) {
    const cause = detrend
      ? 'The leave-out variance is noisy where the fixed effects are large, as under a strong time trend. Use the detrended form instead.'
      : 'The leave-out variance is unbiased, but can fall below zero when few clusters inform a term. The jackknife is never negative.';
    warnings.push({
      code: 'negative-variance',
      message: `The estimated variance of ${briefList(negative)} is negative, so there is no standard error. ${cause}`,
      fix: detrend ? USE_DETRENDED : USE_JACKKNIFE,
    });
  }
  if (zero.length > 0) {
    warnings.push({
      code: 'zero-variance',
      message: `The estimated variance of ${briefList(zero)} is zero, so there is no standard error. The model fits the clusters that inform it exactly, which does not make the estimate precise. Use the jackknife, or finer clusters.`,
    });
  }
  return warnings;
}
