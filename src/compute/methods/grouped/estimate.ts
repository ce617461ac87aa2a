import { FitContext } from '@compute/inference/context';
import { dealFolds } from '@compute/inference/cross-validation/folds';
import { fitStatistics, markApproximate } from '@compute/inference/fit-report';
import { outlineOf } from '@compute/inference/outline';
import { reportInference, type Uncertainty } from '@compute/inference/report';
import { uncertaintyOf, VARIANCES } from '@compute/inference/variances/index';
import { requireSuitableClusters } from '@compute/inference/variances/suitability';
import type { Design } from '@compute/model/design/design';
import { hasInstruments } from '@compute/model/formula/types';
import { matrixOf } from '@compute/numerics/linalg/matrix';
import { gram, multiply, multiplyTransposed } from '@compute/numerics/linalg/products';
import { explainOmissions } from '@compute/regression/omissions';
import { convergenceWarnings, sampleWarnings } from '@compute/regression/warnings';
import { UserError, type Problem } from '@shared/errors';
import { seKindOf } from '@shared/model';
import { briefList } from '@shared/wording';
import { designFor } from '../framework/design';
import type { Estimator } from '../framework/estimator';
import { chooseGrouping, type Choice } from './choose';
import { debiased } from './debiased/index';
import { withGroupedEstimates } from './debiased/rows';
import { USE_DEBIASED } from './debiased/words';
import { fitChosenGroups, type FinalFit } from './final-fit';
import { fitWithoutFolds, type FoldFits } from './fold-fits';
import { groupsOf, type GroupedOptions, type GroupedSpec } from './options';
import { prepareProblem, type GroupedProblem } from './problem';
import type { GroupedExtra, GroupedResult } from './result';

/** The ratio of standard deviations past which regressors are hardly in comparable units. */
const WIDE_SCALES = 10;

const KNOWN_GROUPING: Problem = {
  code: 'grouping-taken-as-known',
  message:
    'These standard errors treat the grouping as known, as the paper does, and are often far too small. Debiased standard errors allow for the data having chosen it.',
  fix: USE_DEBIASED,
};

const GROUPING_BIAS: Problem = {
  code: 'grouping-bias',
  message:
    'Grouping pulls each coefficient towards others, and these standard errors ignore that bias, so a test can reject far too often. Debiased standard errors correct the estimates for it.',
  fix: USE_DEBIASED,
};

function variantWarnings({ variant, groups }: GroupedSpec): Problem[] {
  if (variant !== 'published') return [];
  // Without the variant the rule is no longer the default, and its constant would be refused.
  const changes = { variant: null, ...(groups === undefined && { ruleConstant: null }) };
  return [
    {
      code: 'published-variant',
      message:
        'The published variant depends on the units of the variables, and often gives nearly all the terms one coefficient, with a misleadingly small standard error. Use it only to reproduce published figures.',
      fix: { kind: 'change-model', label: 'Use the standard procedure', changes },
    },
  ];
}

function requireSupported(spec: GroupedSpec): void {
  const kind = seKindOf(spec);
  if ((spec.cluster?.length ?? 0) > 1)
    throw new UserError(
      'unsupported',
      'Grouped parameters take one cluster variable, not two. Remove one of them.',
    );
  if (spec.ruleConstant !== undefined && groupsOf(spec) !== 'rule') {
    const fix = {
      kind: 'change-model',
      label: 'Remove the constant',
      changes: { ruleConstant: null },
    } as const;
    throw new UserError(
      'unsupported',
      '"ruleConstant" applies only where "groups" is "rule". Remove it, or choose the rule.',
      { fix },
    );
  }
  requireSuitableClusters(kind, spec.cluster ?? []);
}

/** Σ_f (β̃₋f − β̂)(β̃₋f − β̂)', on F − 1 degrees of freedom. */
function foldJackknife(folds: FoldFits[], { places, coefficients }: FinalFit, names: string[]): Uncertainty {
  const shifts = matrixOf(
    folds.length,
    places.length,
    (fold, j) => folds[fold].fits[0].coefficients[places[j]] - coefficients[j],
  );
  const unidentified = [...new Set(folds.flatMap((fold) => fold.unidentified))].map((term) => names[term]);
  const message = `Without one of the folds, the data cannot identify ${briefList(unidentified)}. That refit takes the smallest coefficients that fit, so those standard errors depend on the units of measurement and the reference levels.`;
  const warnings = unidentified.length > 0 ? [{ code: 'unidentified-refit', message }] : [];
  return (contrasts) => ({
    covariance: gram(multiplyTransposed(contrasts, shifts)),
    df: folds.length - 1,
    warnings,
  });
}

export function knownGrouping(context: FitContext, spec: GroupedSpec, { expansion }: FinalFit): Uncertainty {
  return async (contrasts) => {
    const found = await uncertaintyOf(context, VARIANCES[seKindOf(spec)])(multiply(contrasts, expansion));
    return { ...found, warnings: [KNOWN_GROUPING, ...found.warnings] };
  };
}

function scaleWarnings(
  { spreads, pooled }: GroupedProblem,
  { regressors }: Design,
  spec: GroupedSpec,
): Problem[] {
  const [least, most] = [Math.min(...spreads), Math.max(...spreads)];
  if (spec.standardize || most <= WIDE_SCALES * least) return [];
  const [narrow, wide] = [least, most].map((spread) => regressors[pooled[spreads.indexOf(spread)]].term);
  return [
    {
      code: 'unequal-scales',
      message: `The standard deviation of ${wide} is ${Math.round(most / least)} times that of ${narrow}. Coefficients in such different units are unlikely to share values, so standardise the regressors.`,
      fix: { kind: 'change-model', label: 'Standardise the regressors', changes: { standardize: true } },
    },
  ];
}

function describeGroups(
  { fit }: Choice,
  final: FinalFit,
  problem: GroupedProblem,
): Pick<GroupedResult, 'groups' | 'values' | 'members'> {
  const pooled = final.places.flatMap((place, row) => {
    const j = place - problem.separate.length;
    return j < 0
      ? []
      : {
          term: final.kept[row].term,
          group: fit.assignment[j],
          start: fit.start[j],
          value: final.coefficients[row] * problem.divisors[j],
        };
  });
  const rising = [...new Map(pooled.map(({ group, value }) => [group, value]))].sort((a, b) => a[1] - b[1]);
  const ranks = new Map(rising.map(([group], rank) => [group, rank]));
  return {
    groups: rising.length,
    values: rising.map(([, value]) => value),
    members: pooled.map(({ term, group, start }) => ({ term, group: ranks.get(group) ?? 0, start })),
  };
}

export const estimate: Estimator<GroupedOptions, GroupedExtra> = async (
  dataset,
  spec,
  runtime,
  { allowSlow },
) => {
  requireSupported(spec);
  const design = await designFor(dataset, spec, runtime);
  if (hasInstruments(design))
    throw new UserError(
      'unsupported',
      'Grouped parameters take no instruments. Remove them from the formula.',
    );
  const groups = groupsOf(spec);
  const isDebiased = seKindOf(spec) === 'debiased';
  const refits = isDebiased || seKindOf(spec) === 'jackknife';
  const folds = refits || groups === 'cv' ? dealFolds(dataset, spec, design) : null;
  const problem = await prepareProblem(
    folds ? await designFor(folds.dataset, folds.spec, runtime) : design,
    spec,
    runtime,
  );
  const choice = await chooseGrouping(problem, spec, allowSlow, runtime);
  const final = await fitChosenGroups(design, problem, choice.fit, runtime);
  const foldFits =
    refits && (choice.foldFits ?? (await fitWithoutFolds(problem, [choice.setting], allowSlow, runtime)));
  const context = new FitContext(final.fit, runtime, allowSlow);
  const uncertainty = !foldFits
    ? knownGrouping(context, spec, final)
    : isDebiased
      ? debiased(spec, { sample: design.sample, problem, final, folds: foldFits }, allowSlow, runtime)
      : foldJackknife(
          foldFits,
          final,
          problem.base.kept.map(({ term }) => term),
        );
  const inference = await reportInference(
    spec,
    { ...final, design, regressors: design.regressors },
    uncertainty,
  );
  const omissions = await explainOmissions(inference.coefficients, design, runtime);
  const result = {
    ...outlineOf(spec, design),
    ...inference,
    coefficients: omissions.coefficients,
    notes: [...omissions.notes, ...inference.notes],
    grouped: {
      ...choice.fit.method,
      ...describeGroups(choice, final, problem),
      selectedBy: typeof groups === 'number' ? ('fixed' as const) : groups,
      standardized: spec.standardize ?? false,
      ...(spec.variant && { variant: spec.variant }),
      folds: folds?.count ?? null,
      path: choice.path,
    },
    fit: fitStatistics(final.fit),
    warnings: [
      ...convergenceWarnings(final.fit.converged),
      ...sampleWarnings(design.sample),
      ...omissions.warnings,
      ...variantWarnings(spec),
      ...scaleWarnings(problem, design, spec),
      ...(isDebiased ? [] : [GROUPING_BIAS]),
      ...inference.warnings,
    ],
  };
  return {
    result: isDebiased ? withGroupedEstimates(result) : markApproximate(result, context),
    details: {},
  };
};
