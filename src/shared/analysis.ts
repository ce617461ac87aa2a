import { z } from 'zod';

export const SE_KINDS = ['jackknife', 'cr1', 'hc1', 'iid'] as const;
export type SeKind = (typeof SE_KINDS)[number];

export const ESTIMATORS = ['ols'] as const;
export type EstimatorName = (typeof ESTIMATORS)[number];

export const DEFAULT_LEVEL = 0.95;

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
});
export type ModelSpec = z.infer<typeof modelSchema>;

export const panelSchema = z.strictObject({ unit: z.string(), time: z.string() });

export const analysisSchema = z.strictObject({
  version: z.literal(1),
  data: z.string(),
  panel: panelSchema.optional(),
  variables: z.record(z.string(), z.string()).optional(),
  models: z.array(modelSchema),
});
export type Analysis = z.infer<typeof analysisSchema>;

/** The kind of standard error that a model gets. */
export function seKindOf(model: ModelSpec): SeKind {
  return model.se ?? (['hc1', 'jackknife', 'cr1'] as const)[model.cluster?.length ?? 0];
}

/** CV and CCV are on by default where the standard error needs the refits anyway. */
export function crossValidates(model: ModelSpec): boolean {
  return model.crossValidate ?? seKindOf(model) === 'jackknife';
}
