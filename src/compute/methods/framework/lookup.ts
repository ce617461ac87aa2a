// Which methods a model or a result has, and what follows from their declarations.
import { z } from 'zod';
import type { ModelSpec } from '@shared/model';
import type { ModelResult } from '@shared/result';
import { MODEL_SE_KINDS, type SeKind } from '@shared/se-kinds';
import { SE_METHODS, type SeMethod } from '@shared/se-words';
import { METHODS } from '../list';
import { isAmong, KEY_NEEDS, SE_NEEDS, type Capability } from './capabilities';
import type { AnyMethod, Method, Wrapper } from './method';

type Listed = (typeof METHODS)[number];
type Every<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;
type Known<Type> = unknown extends Type ? never : Type;
type OptionsOf<Each> = Each extends Method<infer Options> | Wrapper<infer Options> ? Known<Options> : never;
type StudiesOf<Each> = Each extends { studies?: infer Studies }
  ? string extends keyof Studies
    ? never
    : Studies
  : never;

/** The keys of all the methods. */
export type MethodOptions = Every<OptionsOf<Listed>>;
/** For code that writes models of several methods, as the examples and the simulations do. */
export type AnyModel = ModelSpec & MethodOptions;

export const ALL_METHODS: readonly AnyMethod[] = METHODS;
const FITTERS = ALL_METHODS.filter((method) => 'offers' in method);
const WRAPPERS = ALL_METHODS.filter((method) => 'withholds' in method);

/** The methods that a model's `estimator` can name. */
export const ESTIMATORS = FITTERS.filter(({ replaces }) => !replaces);
export const DEFAULT_ESTIMATOR = ESTIMATORS[0];

export const METHOD_KEYS = Object.assign({}, ...ALL_METHODS.map(({ options }) => options.shape)) as {
  [Key in keyof MethodOptions]-?: z.ZodOptional<z.ZodType<NonNullable<MethodOptions[Key]>>>;
};
export const METHOD_STUDIES = Object.assign({}, ...ALL_METHODS.map(({ studies }) => studies)) as Every<
  StudiesOf<Listed>
>;

const keysOf = ({ options }: AnyMethod): string[] => Object.keys(options.shape);
const sets = (model: object, key: string): boolean => [Reflect.get(model, key) ?? []].flat().length > 0;

/** The estimator that the model names. */
export const estimatorOf = ({ estimator }: Pick<ModelSpec, 'estimator'>): Method =>
  ESTIMATORS.find(({ name }) => name === estimator) ?? DEFAULT_ESTIMATOR;

/** The method that fits the model: its estimator, or one that takes it over. */
export function methodOf(model: ModelSpec): Method {
  const named = estimatorOf(model);
  return (
    FITTERS.find(({ replaces }) => replaces?.estimator === named.name && replaces.claims(model)) ?? named
  );
}

export const wrappersOf = (model: ModelSpec): Wrapper[] =>
  WRAPPERS.filter((wrapper) => keysOf(wrapper).some((key) => sets(model, key)));

/** The wrappers that a model of this estimator may have. */
export const wrappersFor = (model: ModelSpec): Wrapper[] =>
  WRAPPERS.filter(({ needs }) => needs.every((need) => estimatorOf(model).offers(model).includes(need)));

export const methodsOf = (model: ModelSpec): [Method, ...Wrapper[]] => [
  methodOf(model),
  ...wrappersOf(model),
];

/** The methods that made a result. */
export function methodsIn({
  methods: [fitter, ...wrappers],
}: Pick<ModelResult, 'methods'>): [Method, ...Wrapper[]] {
  const method = FITTERS.find(({ name }) => name === fitter);
  if (!method) throw new Error(`no method is named ${fitter}`);
  return [method, ...WRAPPERS.filter(({ name }) => wrappers.includes(name))];
}

/** The method of the model that stands in the way of these, if one does. */
function objector(
  model: ModelSpec,
  needs: Capability[],
): { method: AnyMethod; need: Capability } | undefined {
  const [fitter, ...wrappers] = methodsOf(model);
  for (const need of needs) {
    const method = isAmong(need, fitter.offers(model))
      ? wrappers.find(({ withholds }) => withholds.includes(need))
      : fitter;
    if (method) return { method, need };
  }
  return undefined;
}

export const offers = (model: ModelSpec, ...needs: Capability[]): boolean => !objector(model, needs);

/** A sentence on why the model does not offer these, or nothing if it does. `subject` is what needs them. */
export function whyNot(model: ModelSpec, needs: Capability[], subject: string): string | undefined {
  const found = objector(model, needs);
  if (!found) return undefined;
  const { lacks, words } = found.method;
  return lacks?.[found.need] ?? `${subject} is not available with the method “${words.label}”.`;
}

/** The kinds of standard error that the model's method has, whatever its clusters. */
export function seKindsOf(model: ModelSpec): SeKind[] {
  const { ownErrors = {} } = methodOf(model);
  const withheld = methodOf(model).withholdsErrors?.(model) ?? [];
  return MODEL_SE_KINDS.filter(
    (kind) =>
      !withheld.includes(kind) && (kind in ownErrors || (SE_NEEDS[kind] && offers(model, SE_NEEDS[kind]))),
  );
}

/** The words for a kind of standard error: the common ones, or else those of the method that defines it. */
export function seWordsOf(kind: SeKind): SeMethod {
  const common: Partial<Record<SeKind, SeMethod>> = SE_METHODS;
  const [own] = FITTERS.flatMap(({ ownErrors }) => ownErrors?.[kind] ?? []);
  return common[kind] ?? { name: kind, ...own };
}

/** The name of a kind of standard error in this model. */
export const seNameIn = (model: ModelSpec, kind: SeKind): string =>
  (methodOf(model).errorWords?.(model, kind) ?? seWordsOf(kind)).name;

/** The same for several models, or the common name if they differ. */
export function seNameAmong(models: ModelSpec[], kind: SeKind): string {
  const names = [...new Set(models.map((model) => seNameIn(model, kind)))];
  return names.length === 1 ? names[0] : seWordsOf(kind).name;
}

/** The model with its method's default kind of standard error, if it has one of its own. */
export function withDefaultErrors<Spec extends ModelSpec>(model: Spec): Spec {
  const se = model.se ?? methodOf(model).defaultSe?.(model);
  return se === model.se ? model : { ...model, se };
}

/** The keys that the model sets although its estimator does not take them. */
export function foreignKeys(model: ModelSpec): string[] {
  const estimator = estimatorOf(model);
  const gated = Object.entries(KEY_NEEDS).flatMap(([key, need]) =>
    estimator.offers(model).includes(need) ? [] : key,
  );
  const own = [estimator, methodOf(model), ...wrappersFor(model)].flatMap(keysOf);
  return [...gated, ...Object.keys(METHOD_KEYS).filter((key) => !own.includes(key))].filter((key) =>
    sets(model, key),
  );
}

/** The model without what is computed from its coefficients, for a study that estimates it many times. */
export const bareModel = (model: ModelSpec): ModelSpec => ({
  ...model,
  ...Object.fromEntries(Object.keys(KEY_NEEDS).map((key) => [key, undefined])),
  crossValidate: false,
});

/** The keys by which the model asks for its wrappers. */
export const wrapperOptions = (model: ModelSpec): object =>
  Object.fromEntries(
    wrappersOf(model)
      .flatMap(keysOf)
      .map((key) => [key, Reflect.get(model, key)]),
  );

/** The model's condition on the rows, with those of its wrappers. */
export const conditionOf = (model: ModelSpec): string | undefined =>
  wrappersOf(model).reduce((sample, wrapper) => wrapper.sample({ ...model, sample }), model.sample);
