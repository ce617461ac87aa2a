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
  robustness: robustnessSchema,
  diagnostics: diagnosticsSchema,
  search: searchSchema,
  comparators: comparatorsSchema,
  restrictions: restrictionsSchema,
  structure: structureSchema,
  subgroups: subgroupsSchema,
  sensitivity: sensitivitySchema,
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
