import { z } from 'zod';
import { comparatorsSchema, type Comparators } from './comparators';
import { diagnosticsSchema, type Diagnostics } from './diagnostics';
import { restrictionsSchema, type Restrictions } from './restrictions';
import { robustnessSchema, type Robustness } from './robustness';
import { searchSchema, type Search } from './search';
import { subgroupsSchema, type Subgroups } from './subgroups';
import { structureSchema, type Structure } from './structure';
import { sensitivitySchema, type Sensitivity } from './sensitivity';

/** A study is a further computation on one model, with options and a stored outcome of its own. */
export const STUDY_SCHEMAS = {
  robustness: robustnessSchema.describe('One coefficient under every method of inference.'),
  diagnostics: diagnosticsSchema.describe(
    'The size, leverage and influence of each cluster, and the residuals.',
  ),
  search: searchSchema.describe('Ranks by CCV the models that add candidate terms.'),
  comparators: comparatorsSchema.describe(
    'A grouped, post-lasso or post-Dantzig model under each estimator.',
  ),
  restrictions: restrictionsSchema.describe('For internal-iv: the unrestricted pairs that the rules give.'),
  structure: structureSchema.describe('For internal-iv: how far the matrix A is from block-diagonal.'),
  subgroups: subgroupsSchema.describe('Repeats the model over the levels of a variable.'),
  sensitivity: sensitivitySchema.describe('For internal-iv: sweeps the reach of one rule.'),
};

export interface StudyOutcomes {
  robustness: Robustness;
  diagnostics: Diagnostics;
  search: Search;
  comparators: Comparators;
  restrictions: Restrictions;
  structure: Structure;
  subgroups: Subgroups;
  sensitivity: Sensitivity;
}

/** The studies that a model keeps, each with its options. */
export const studiesSchema = z.strictObject(STUDY_SCHEMAS).partial();

export type StudyKind = keyof typeof STUDY_SCHEMAS;
export type StudyOptions = Required<z.infer<typeof studiesSchema>>;
