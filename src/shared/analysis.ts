import { z } from 'zod';
import { bootstrapSchema } from './bootstrap';
import { eventStudySchema } from './event-study';
import { importChoicesSchema } from './import';
import { exclusionSchema, FRAMEWORKS } from './internal-iv';
import { marginalEffectSchema } from './marginal-effects';
import { SE_KINDS, type SeKind } from './se-kinds';
import { stepSchema } from './steps';
import { studiesSchema } from './studies/index';
import { analysisTableSchema } from './table';

export { SE_KINDS, type SeKind };

export const ESTIMATORS = ['ols', 'internal-iv', 'grouped', 'post-lasso', 'post-dantzig'] as const;
export type EstimatorName = (typeof ESTIMATORS)[number];

export const DEFAULT_LEVEL = 0.95;

/** How many cluster variables each kind of standard error takes. */
export const SE_WAYS: Record<SeKind, number[]> = {
  jackknife: [0, 1],
  cr3: [1],
  'leave-out': [0, 1],
  cr2: [1],
  cr1: [1, 2],
  cr0: [1, 2],
  hc3: [0, 1, 2],
  hc2: [0, 1, 2],
  hc1: [0, 1, 2],
  iid: [0, 1, 2],
};

/** The kinds that are defined for two-stage least squares. */
export const TWO_STAGE_SE_KINDS: SeKind[] = ['jackknife', 'cr3', 'cr1', 'cr0', 'hc1', 'iid'];

export const GROUPED_SE_KINDS: SeKind[] = ['jackknife', 'cr1', 'hc1'];

/** Each of `terms` is a coefficient, a combination's name, or a formula term that stands for all its columns. */
const termSetSchema = z.strictObject({ name: z.string(), terms: z.array(z.string()).min(1) });

/** One model, as an analysis file and a project both hold it. */
export const modelSchema = z.strictObject({
  name: z.string().optional(),
  formula: z.string(),
  estimator: z.enum(ESTIMATORS).optional(),
  se: z.enum(SE_KINDS).optional(),
  cluster: z.array(z.string()).max(2).optional(),
  weights: z.string().optional(),
  sample: z.string().optional(),
  crossValidate: z.boolean().optional(),
  level: z.number().gt(0).lt(1).optional(),
  bootstrap: bootstrapSchema.optional(),
  combinations: z
    .array(z.strictObject({ name: z.string(), weights: z.record(z.string(), z.number()) }))
    .optional(),
  /** Each set is tested to be jointly zero. */
  tests: z.array(termSetSchema).optional(),
  /** Each set gets a sup-t simultaneous band. */
  bands: z.array(termSetSchema).optional(),
  marginalEffects: z.array(marginalEffectSchema).optional(),
  eventStudy: eventStudySchema.optional(),
  /** For `internal-iv`: the one term whose effect is wanted. The others are controls. */
  treatment: z.string().optional(),
  framework: z.enum(FRAMEWORKS).optional(),
  exclusion: exclusionSchema.optional(),
  /** Values of the effect that get an Anderson–Rubin test. */
  nullValues: z.array(z.number()).optional(),
  /** For `grouped`: a number, the paper's rule, or cross-validation (the default). */
  groups: z.union([z.number().int().min(1), z.enum(['rule', 'cv'])]).optional(),
  ruleConstant: z.number().positive().optional(),
  standardize: z.boolean().optional(),
  /** Terms that keep a coefficient of their own: never grouped, and never dropped by a selector. */
  ungrouped: z.array(z.string()).optional(),
  studies: studiesSchema.optional(),
});
export type ModelSpec = z.infer<typeof modelSchema>;

/** The keys that only some estimators take. An estimator refuses those that are not in its list. */
export const ESTIMATOR_KEYS: Record<EstimatorName, (keyof ModelSpec)[]> = {
  ols: ['bootstrap', 'combinations', 'tests', 'bands', 'marginalEffects', 'eventStudy'],
  'internal-iv': ['treatment', 'framework', 'exclusion', 'nullValues'],
  grouped: [
    'combinations',
    'tests',
    'bands',
    'marginalEffects',
    'ungrouped',
    'groups',
    'ruleConstant',
    'standardize',
  ],
  'post-lasso': ['combinations', 'tests', 'bands', 'marginalEffects', 'ungrouped'],
  'post-dantzig': ['combinations', 'tests', 'bands', 'marginalEffects', 'ungrouped'],
};

/** The keys that the model sets although its estimator does not take them. */
export function foreignKeys(model: ModelSpec): (keyof ModelSpec)[] {
  const own = ESTIMATOR_KEYS[model.estimator ?? 'ols'];
  const isSet = (key: keyof ModelSpec) => [model[key] ?? []].flat().length > 0;
  return [...new Set(Object.values(ESTIMATOR_KEYS).flat())].filter((key) => !own.includes(key) && isSet(key));
}

export const panelSchema = z.strictObject({ unit: z.string(), time: z.string() });

export const analysisSchema = z.strictObject({
  version: z.literal(1),
  data: z.string(),
  import: importChoicesSchema.optional(),
  panel: panelSchema.optional(),
  variables: z.record(z.string(), z.string()).optional(),
  steps: z.array(stepSchema).optional(),
  models: z.array(modelSchema),
  tables: z.array(analysisTableSchema).optional(),
});
export type Analysis = z.infer<typeof analysisSchema>;

/** The kind of standard error that a model gets. */
export function seKindOf(model: ModelSpec): SeKind {
  if (model.estimator === 'grouped') return model.se ?? 'jackknife';
  return model.se ?? (['hc1', 'jackknife', 'cr1'] as const)[model.cluster?.length ?? 0];
}

/** CV and CCV are on by default where the standard error needs the refits anyway. */
export function crossValidates(model: ModelSpec): boolean {
  return model.crossValidate ?? ['jackknife', 'cr3', 'leave-out'].includes(seKindOf(model));
}
