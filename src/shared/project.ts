import { z } from 'zod';
import { modelSchema, panelSchema } from './analysis';
import { binscatterSchema } from './explore';
import { reportSchema } from './report';
import { stepSchema } from './steps';
import { tableSchema } from './table';

const variableSchema = z.strictObject({
  name: z.string(),
  expression: z.string(),
  label: z.string().optional(),
});
export type ComputedVariable = z.infer<typeof variableSchema>;

const projectModelSchema = modelSchema.extend({ id: z.string(), name: z.string() });
export type ProjectModel = z.infer<typeof projectModelSchema>;

/** All that decides a simulation's figures, besides the model that it may be run on. */
export const simulationChoicesSchema = z.strictObject({
  experiment: z.string(),
  parameters: z.record(z.string(), z.union([z.number(), z.string(), z.boolean()])),
  draws: z.number(),
  seed: z.number(),
  /** The id of the project's model, for an experiment that needs one. */
  model: z.string().optional(),
});

/** All that the user edits. An edit replaces the document, and undo brings back an earlier one. */
export const documentSchema = z.strictObject({
  /** The id of the stored table that has replaced the data that the project began with. */
  source: z.string().optional(),
  panel: panelSchema.optional(),
  /** Further data files: the name that models know each by, and the id of the stored table. */
  attached: z.array(z.strictObject({ name: z.string(), source: z.string() })).optional(),
  variables: z.array(variableSchema),
  /** These run after `variables`. Read both with `stepsOf`. */
  steps: z.array(stepSchema).optional(),
  models: z.array(projectModelSchema),
  tables: z.array(tableSchema),
  binscatter: binscatterSchema.optional(),
  /** The ids of the models that are not ticked on the Compare screen, and the coefficient that it shows. */
  compare: z
    .strictObject({ leftOut: z.array(z.string()).optional(), term: z.string().optional() })
    .optional(),
  report: reportSchema.optional(),
  /** The last run of each experiment, on each model if it needs one. */
  simulations: z.array(simulationChoicesSchema).optional(),
  notes: z.string(),
});
export type ProjectDocument = z.infer<typeof documentSchema>;
