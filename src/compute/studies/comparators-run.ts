import { GROUPED_SE_KINDS, seKindOf, type ModelSpec } from '@shared/analysis';
import { UserError } from '@shared/errors';
import { COMPARATORS, type Comparator, type ComparatorName } from '@shared/studies/comparators';
import { buildDesign } from '../design/design';
import { INTERCEPT } from '../design/regressors';
import { splitUngrouped } from '../design/ungrouped';
import { estimateModel } from '../estimate';
import type { Runtime } from '../runtime';
import { dealFolds } from '../selection/folds';
import { prepareFoldErrors } from '../selection/out-of-fold';
import type { StudyRunner } from './study';

const settingsOf = (estimator: ComparatorName, { groups, ruleConstant, standardize }: ModelSpec) =>
  estimator === 'grouped' ? { estimator, groups, ruleConstant, standardize } : { estimator };

/** The model under another estimator, which keeps its kind of standard error if it can. */
function modelFor(estimator: ComparatorName, spec: ModelSpec): ModelSpec {
  const { formula, cluster, weights, sample, level, se, ungrouped } = spec;
  const unsuitable = estimator === 'grouped' && se && !GROUPED_SE_KINDS.includes(se);
  return {
    ...{ formula, cluster, weights, sample, level },
    ...settingsOf(estimator, spec),
    ...(estimator !== 'ols' && { ungrouped }),
    se: unsuitable ? undefined : se,
    crossValidate: false,
  };
}

function refusalOf(error: unknown, estimator: ComparatorName): string {
  if (!(error instanceof UserError) || error.code === 'cancelled') throw error;
  return estimator === 'ols' && error.code === 'exact-fit'
    ? 'It fits exactly, as it does with as many coefficients as rows.'
    : error.message;
}

export const runComparators: StudyRunner<'comparators'> = async (dataset, spec, _, runtime) => {
  const own = COMPARATORS.find((name) => name === spec.estimator && name !== 'ols');
  if (!own) {
    throw new UserError(
      'unsupported',
      'Comparators need a grouped, post-lasso or post-dantzig model. Choose one of those estimators.',
    );
  }
  const design = await buildDesign(dataset, spec, runtime);
  const { separate, pooled } = splitUngrouped(design.regressors, spec.ungrouped);
  const isSeparate = new Set(separate.map(({ term }) => term));
  const folds = dealFolds(dataset, spec, design);
  let fitsDone = 0;
  const report = () =>
    runtime.report({
      stage: 'Comparing estimators',
      fraction: fitsDone / (COMPARATORS.length * (folds.count + 1)),
    });
  const within: Runtime = { map: runtime.map.bind(runtime), report };
  const foldError = await prepareFoldErrors(
    folds,
    design.sample.clusters.map(({ column }) => column),
    within,
  );

  const methods: Comparator[] = [];
  for (const estimator of COMPARATORS) {
    const model = modelFor(estimator, spec);
    const method: Comparator = {
      estimator,
      se: seKindOf(model),
      coefficients: [],
      size: null,
      error: null,
      refusal: null,
    };
    fitsDone = methods.length * (folds.count + 1);
    methods.push(method);
    try {
      report();
      const { coefficients, grouped } = (await estimateModel(dataset, model, within, { allowSlow: true }))
        .result;
      method.coefficients = coefficients.filter(({ term }) => isSeparate.has(term) && term !== INTERCEPT);
      method.size =
        grouped?.groups ??
        coefficients.filter(({ term, omitted }) => !omitted && !isSeparate.has(term)).length;
      let error = 0;
      for (let fold = 0; fold < folds.count; fold++) {
        fitsDone++;
        report();
        error += await foldError(settingsOf(estimator, spec), fold);
      }
      method.error = error;
    } catch (error) {
      method.refusal = refusalOf(error, estimator);
    }
  }
  return {
    own,
    folds: folds.count,
    clusterBy: spec.cluster?.[0] ?? null,
    candidates: pooled.length,
    methods,
  };
};
