// The error of any linear estimator in predicting each fold from the rest, with fixed effects as in the CCV.
import { numberColumn } from '@compute/data/columns';
import { hasDummies, holdConstant } from '@compute/data/level-basis';
import type { Folds } from '@compute/inference/cross-validation/folds';
import type { Design } from '@compute/model/design/design';
import type { Regressor } from '@compute/model/design/regressors';
import { inBrackets } from '@compute/model/formula/effects';
import { gather } from '@compute/numerics/buffers';
import { addTo } from '@compute/numerics/linalg/matrix';
import type { Runtime } from '@compute/numerics/runtime';
import { buildColumns, rawColumn } from '@compute/regression/columns';
import { prepareAbsorber } from '@compute/regression/fixed-effects/absorb';
import { clusterInverter, prepareClusterInverse } from '@compute/regression/fixed-effects/cluster-inverse';
import type { Column, Dataset } from '@shared/data';
import { UserError } from '@shared/errors';
import { INTERCEPT } from '@shared/result';
import { designFor } from '../../framework/design';
import { estimateModel } from '../../framework/estimate';
import type { GroupedSpec } from '../options';
import { splitUngrouped } from '../ungrouped';

/** The squared error in one fold, of the estimator that `settings` describe fitted on the others. */
export type FoldError = (settings: Partial<GroupedSpec>, fold: number, runtime?: Runtime) => Promise<number>;

const plainName = ({ term }: Regressor, j: number): string => (term === INTERCEPT ? term : `x${j}`);

/**
 * The model with each column as a variable of its own, so that every training set has the same terms, whichever
 * levels of a factor it lacks. `design` has the folds as its clusters.
 */
function flatten(
  design: Design,
  clusters: Column[],
  ungrouped?: string[],
): { dataset: Dataset; spec: GroupedSpec } {
  const { sample, regressors, outcome, hasConstant } = design;
  const { rows, weights } = sample;
  const variable = (name: string, values: Float64Array): Column => ({ name, type: 'number', values });
  const { separate } = splitUngrouped(regressors, ungrouped);
  const slopes = regressors.flatMap((regressor, j) =>
    regressor.term === INTERCEPT
      ? []
      : {
          own: separate.includes(regressor),
          column: variable(plainName(regressor, j), rawColumn(regressor.ingredients, rows)),
        },
  );
  const terms = slopes.map(({ column }) => column);
  const effects = sample.effects.map(({ codes }, e) => numberColumn(`effect${e}`, codes));
  // The basis of an effect's slopes spans the same as they do in each level.
  const bases = sample.effects.map(
    ({ slopes }, e) => slopes?.columns.map((values, j) => variable(`slope${e}_${j}`, values)) ?? [],
  );
  const ids = clusters.map(({ values }, way) => variable(`cluster${way}`, gather(values, rows)));
  const namesOf = (columns: Column[]): string[] => columns.map(({ name }) => name);
  const right = [hasConstant ? '1' : '0', ...namesOf(terms)].join(' + ');
  const absorbed = effects.map(
    ({ name }, e) =>
      name + inBrackets({ slopes: namesOf(bases[e]), constant: hasDummies(sample.effects[e]) }),
  );
  const columns = [
    variable('y', rawColumn(outcome.ingredients, rows)),
    numberColumn('fold', sample.clusters[0].codes),
    ...(weights ? [variable('weight', weights)] : []),
    ...terms,
    ...effects,
    ...bases.flat(),
    ...ids,
  ];
  return {
    dataset: { rows: rows.length, columns },
    spec: {
      formula: `y ~ ${right}${effects.length > 0 ? ` | ${absorbed.join(' + ')}` : ''}`,
      cluster: namesOf(ids),
      weights: weights ? 'weight' : undefined,
      ungrouped: slopes.filter(({ own }) => own).map(({ column }) => column.name),
      // Only the coefficients are used, so the cheapest standard error will do.
      se: 'hc1',
    },
  };
}

/** `clusters` are the model's own cluster variables, which the estimators use within each training set. */
export async function prepareFoldErrors(
  folds: Folds & { spec: GroupedSpec },
  clusters: Column[],
  runtime: Runtime,
): Promise<FoldError> {
  const design = await designFor(folds.dataset, folds.spec, runtime);
  const { sample, regressors, outcome } = design;
  const { dataset, spec } = flatten(design, clusters, folds.spec.ungrouped);
  const absorber = prepareAbsorber(sample.effects, sample.weights);
  const [y, ...xs] = await buildColumns(
    [outcome, ...regressors],
    sample,
    { centre: holdConstant(sample.effects), absorber },
    runtime,
  );
  const columnOf = new Map(regressors.map((regressor, j) => [plainName(regressor, j), xs[j].values]));
  const inverse = await prepareClusterInverse(sample, 1, true, runtime);
  return async (settings, fold, within = runtime) => {
    const training = { ...spec, ...settings, sample: `fold != ${fold}` };
    if (training.estimator === 'ols') delete training.ungrouped;
    const { result } = await estimateModel(dataset, training, within, { allowSlow: true });
    const errors = y.values.slice();
    for (const { term, estimate } of result.coefficients)
      addTo(errors, columnOf.get(term)!, -(estimate ?? 0));
    const { invertedProducts, complete } = clusterInverter(inverse, [errors])(fold);
    if (complete) return invertedProducts.data[0];
    throw new UserError(
      'too-many-effects',
      'With three or more large fixed effects, or large ones with slopes, Clusterwise cannot work out which effects can be estimated without a fold, so there is no out-of-fold error.',
    );
  };
}
