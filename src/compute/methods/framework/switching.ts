// What a model must give up when it changes estimator.
import type { commonModelSchema, ModelSpec } from '@shared/model';
import {
  ALL_METHODS,
  DEFAULT_ESTIMATOR,
  foreignKeys,
  methodOf,
  offers,
  seKindsOf,
  wrappersOf,
} from './lookup';

type CommonOption = Exclude<keyof typeof commonModelSchema.shape, 'name' | 'dataset' | 'formula' | 'plot'>;

const COMMON_NAMES: Record<CommonOption, string> = {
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
  marginalEffects: 'the marginal effects',
  save: 'the saved variables',
  predictions: 'the predicted values',
  ratios: 'the ratios',
};

/** Every option has a name here, so that the user can be told which ones a switch removes. */
const OPTION_NAMES = new Map<string, string>([
  ...Object.entries(COMMON_NAMES),
  ...ALL_METHODS.flatMap(({ words }) => Object.entries<string>(words.keys)),
  ['studies', 'the saved studies'],
]);

/** An undefined key is to be removed. `removed` names what the changes take away. */
export interface Switch<Options = unknown> {
  changes: Partial<ModelSpec & Options>;
  removed: string[];
}

function withoutKeys(model: ModelSpec, alsoRefused: string[]): Switch {
  // Studies, and leave-out refits, are particular to the estimator that they were asked of.
  const foreign = [...foreignKeys(model), 'studies', 'crossValidate', ...alsoRefused];
  foreign.push(...(methodOf(model).refuses ?? []));
  if (model.se && !seKindsOf(model).includes(model.se)) foreign.push('se');
  const refused = [...OPTION_NAMES].filter(
    ([key]) => foreign.includes(key) && Reflect.get(model, key) !== undefined,
  );
  return {
    changes: Object.fromEntries(refused.map(([key]) => [key, undefined])),
    removed: refused.map(([, name]) => name),
  };
}

function withoutTestBootstraps(model: ModelSpec): Switch | undefined {
  if (offers(model, 'bootstrap') || !model.tests?.some(({ bootstrap }) => bootstrap)) return undefined;
  const tests = model.tests.map(({ bootstrap: _bootstrap, ...test }) => test);
  return { changes: { tests }, removed: [COMMON_NAMES.bootstrap] };
}

/** The changes that give a model another estimator. */
export function switchTo(model: ModelSpec, estimator: string, alsoRefused: string[] = []): Switch {
  const changes: Switch['changes'] = {
    estimator: estimator === DEFAULT_ESTIMATOR.name ? undefined : estimator,
  };
  const removed = new Set<string>();
  const current = (): ModelSpec => ({ ...model, ...changes });
  const take = (step?: Switch): void => {
    Object.assign(changes, step?.changes);
    step?.removed.forEach((name) => removed.add(name));
  };
  take(withoutKeys(current(), alsoRefused));
  for (const wrapper of wrappersOf(current())) take(wrapper.adapt?.(current()));
  take(withoutTestBootstraps(current()));
  return { changes, removed: [...removed] };
}

/** The changes as a fix carries them, with null for a key to remove. */
export const forFix = (changes: object): Record<string, unknown> =>
  Object.fromEntries(Object.entries(changes).map(([key, value]: [string, unknown]) => [key, value ?? null]));
