import { z } from 'zod';
import { MAX_DEGREE } from '@shared/limits';
import { naming } from '@shared/naming';

const SEARCH_METHODS = ['subsets', 'forward', 'nested', 'degree'] as const;
export type SearchMethod = (typeof SEARCH_METHODS)[number];

export const DEFAULT_DEGREE = 6;

export const searchSchema = z.strictObject({
  candidates: naming(
    'terms',
    z.array(z.string()).describe('Formula terms, or blocks such as a + b that enter as one.'),
  ),
  method: z.enum(SEARCH_METHODS).optional().describe('Which models to fit; subsets by default.'),
  most: z
    .number()
    .int()
    .min(1)
    .optional()
    .describe('The most candidates in one model, for subsets and forward.'),
  degree: z
    .number()
    .int()
    .min(1)
    .max(MAX_DEGREE)
    .optional()
    .describe('The highest power, for degree; 6 by default.'),
});
export type SearchOptions = z.infer<typeof searchSchema>;

export interface SearchedModel {
  /** What it adds to the model's own terms. */
  added: string[];
  formula: string;
  /** Coefficients that are not omitted. */
  parameters: number;
  ccv: number;
  cv: number | null;
  /** CCV less that of the best, with its standard error from the per-cluster differences. */
  difference: number;
  differenceSe: number | null;
  /** Its weight in the model average; null if it was not among the models averaged. */
  weight: number | null;
  /** Whether leaving out some cluster left a coefficient unidentified. */
  unidentified: boolean;
}

export interface ModelAverage {
  ccv: number;
  /** `weight` is the total of the models that have the term; in the others it counts as zero. */
  coefficients: { term: string; label: string; estimate: number; weight: number }[];
}

export interface Search {
  label: 'CCV' | 'WCCV';
  /** Set where the criteria are deviances, and not sums of squared errors. */
  deviance?: true;
  n: number;
  /** Null where each row is a cluster. */
  clusters: number | null;
  /** The `sample` that puts any of the models on the common rows. */
  sample: string | null;
  /** Set where CV is approximate: the random projections behind its leverages. */
  cvProjections?: number;
  /** Best first. */
  models: SearchedModel[];
  /** It is defined for squared errors only. */
  average: ModelAverage | null;
  notes: string[];
}

export const SELECTION_CAVEAT =
  'Inference after selection is not adjusted: the standard errors, intervals and p-values of a chosen model ignore the search, and the lowest CCV is optimistic.';

export const searchedName = ({ added }: Pick<SearchedModel, 'added'>): string =>
  added.join(' + ') || 'Nothing added';
