import { printTerm } from '@compute/formula/print';
import type { Formula } from '@compute/formula/types';
import { SE_KINDS, type EstimatorName, type ModelSpec, type SeKind } from '@shared/analysis';
import { INTERNAL_IV_SE_KINDS } from '@shared/internal-iv';

type Option = Exclude<keyof ModelSpec, 'name' | 'formula' | 'estimator'>;

interface EstimatorChoice {
  label: string;
  help: string;
  /** The keys of a model that it takes. */
  takes: Option[];
  seKinds: readonly SeKind[];
  /** What it needs and can take from the formula, where the model does not say. */
  complete?: (model: Omit<ModelSpec, 'formula'>, formula: Formula) => Partial<Pick<ModelSpec, Option>>;
}

export const ESTIMATOR_CHOICES: Record<EstimatorName, EstimatorChoice> = {
  ols: {
    label: 'Least squares',
    help: 'The usual regression, with fixed effects or instruments.',
    takes: [
      'se',
      'cluster',
      'weights',
      'sample',
      'crossValidate',
      'level',
      'bootstrap',
      'combinations',
      'tests',
      'bands',
      'eventStudy',
    ],
    seKinds: SE_KINDS,
  },
  'internal-iv': {
    label: 'Internal instruments',
    help: 'For when shocks move later treatment, or treatment spills over.',
    takes: ['se', 'cluster', 'sample', 'level', 'treatment', 'framework', 'exclusion', 'nullValues'],
    seKinds: INTERNAL_IV_SE_KINDS,
    complete: ({ treatment }, { terms }) => ({ treatment: treatment ?? terms.map(printTerm).at(0) }),
  },
};

/** Every option has a name here, so that the user can be told which ones a switch removes. */
const OPTION_NAMES: Record<Option, string> = {
  se: 'the kind of standard error',
  cluster: 'the clustering',
  weights: 'the weights',
  sample: 'the sample',
  crossValidate: 'the choice of cross-validation',
  level: 'the confidence level',
  bootstrap: 'the bootstrap',
  combinations: 'the combinations',
  tests: 'the joint tests',
  bands: 'the bands',
  eventStudy: 'the event study',
  treatment: 'the choice of treatment',
  framework: 'the framework',
  exclusion: 'the restrictions',
  nullValues: 'the tested values',
  studies: 'the saved studies',
};

/** The changes that give a model another estimator, and the names of what they remove. */
export function switchEstimator(model: ModelSpec, estimator: EstimatorName, formula?: Formula) {
  const { takes, seKinds, complete } = ESTIMATOR_CHOICES[estimator];
  const suits = (key: Option) => takes.includes(key) && (key !== 'se' || seKinds.includes(model.se!));
  const refused = (Object.keys(OPTION_NAMES) as Option[]).filter(
    (key) => model[key] !== undefined && !suits(key),
  );
  const cleared: Partial<ModelSpec> = Object.fromEntries(refused.map((key) => [key, undefined]));
  const changes: Partial<ModelSpec> = {
    ...cleared,
    ...(formula && complete?.({ ...model, ...cleared }, formula)),
    estimator: estimator === 'ols' ? undefined : estimator,
  };
  return { changes, removed: refused.map((key) => OPTION_NAMES[key]) };
}
