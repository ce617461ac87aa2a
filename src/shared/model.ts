import { z } from 'zod';
import { bootstrapSchema, testBootstrapSchema } from './bootstrap';
import { marginalEffectSchema } from './marginal-effects';
import { naming } from './naming';
import { predictionSchema } from './predictions';
import { saveSchema } from './saved';
import { MODEL_SE_KINDS, refitsClusters, type CommonSeKind, type SeKind } from './se-kinds';

export const DEFAULT_LEVEL = 0.95;

const termSetSchema = z.strictObject({
  name: z.string().describe('The name that the result has.'),
  terms: naming(
    'term',
    z
      .array(z.string())
      .min(1)
      .describe('Coefficients, names of combinations, or formula terms that stand for all their columns.'),
  ),
});

const testSchema = termSetSchema.extend({
  bootstrap: testBootstrapSchema
    .optional()
    .describe('Adds the wild cluster bootstrap’s p-value: true, or its options.'),
});

/** The keys of a model that belong to no one method. */
export const commonModelSchema = z.strictObject({
  name: z
    .string()
    .optional()
    .describe('The heading of its column; no two alike. By default (1), (2), … by position.'),
  dataset: z.string().optional().describe('The name of one of the data sets; the main data if absent.'),
  formula: naming(
    'formula',
    z.string().describe('outcome ~ regressors | fixed effects | endogenous ~ instruments'),
  ),
  se: z
    .enum(MODEL_SE_KINDS)
    .optional()
    .describe(
      'The kind of standard error. By default hc1, jackknife with one cluster variable, and cr1 with two. debiased is for grouped models only.',
    ),
  cluster: naming(
    'variable',
    z.array(z.string()).max(2).optional().describe('One or two cluster variables.'),
  ),
  weights: naming('variable', z.string().optional().describe('A variable of analytic weights.')),
  sample: naming(
    'expression',
    z.string().optional().describe('An expression that is true for the rows to use.'),
  ),
  crossValidate: z
    .boolean()
    .optional()
    .describe('Whether to compute CV and CCV. On by default with jackknife, cr3 and the leave-out kinds.'),
  level: z.number().gt(0).lt(1).optional().describe('The confidence level; 0.95 by default.'),
  bootstrap: bootstrapSchema.optional().describe('The wild cluster bootstrap.'),
  combinations: z
    .array(
      z.strictObject({
        name: z.string().describe('The name that the result has.'),
        weights: naming(
          'coefficient',
          z.record(z.string(), z.number()).describe('The multiplier of each coefficient.'),
        ),
      }),
    )
    .optional()
    .describe('Linear combinations of coefficients.'),
  tests: z.array(testSchema).optional().describe('Sets that are each tested to be jointly zero.'),
  bands: z.array(termSetSchema).optional().describe('Sets that each get a sup-t simultaneous band.'),
  marginalEffects: z.array(marginalEffectSchema).optional().describe('Average marginal effects.'),
  predictions: z.array(predictionSchema).optional().describe('Average predictions over a variable.'),
  save: saveSchema.optional().describe('New variables in the model’s data set, missing outside its sample.'),
  ratios: z
    .boolean()
    .optional()
    .describe('Show rate or odds ratios in place of the coefficients, in the window, tables and figures.'),
  plot: z
    .strictObject({
      show: naming(
        'term',
        z.array(z.string()).optional().describe('Terms to plot besides the leading ones.'),
      ),
      hide: naming('term', z.array(z.string()).optional().describe('Terms to leave out of the plot.')),
    })
    .optional()
    .describe('The formula terms in the plot of the coefficients, in the window and in reports.'),
});

/** A model as code sees it that knows no method. It may hold the methods' own keys too. */
export interface ModelSpec extends z.infer<typeof commonModelSchema> {
  estimator?: string;
}

/** The kind of standard error that a model gets, once any default of its method's has been filled in. */
export function seKindOf<Kind extends SeKind = never>(
  model: Omit<ModelSpec, 'se'> & { se?: Kind },
): Kind | CommonSeKind {
  return model.se ?? (['hc1', 'jackknife', 'cr1'] as const)[model.cluster?.length ?? 0];
}

/** CV and CCV are on by default where the standard error needs the refits anyway. */
export function crossValidates(model: ModelSpec): boolean {
  return model.crossValidate ?? refitsClusters(seKindOf(model));
}
