import { z } from 'zod';
import { naming } from './naming';
import type { Estimate } from './result';

export const marginalEffectSchema = z.strictObject({
  variable: naming('regressor', z.string().min(1).describe('A variable, or a term such as log(price).')),
  by: naming(
    'variable-or-expression',
    z.string().min(1).optional().describe('A variable or an expression, whose levels get an average each.'),
  ),
});
export type MarginalEffectSpec = z.infer<typeof marginalEffectSchema>;

/** `term` is the variable, or a contrast such as "region: South vs North". */
export interface EffectRow extends Estimate {
  /** The level of `by`, or null for all rows. */
  group: string | null;
  n: number;
  simultaneous: Pick<Estimate, 'lower' | 'upper'>;
  /** Why there is no estimate. */
  reason?: string;
}

export interface MarginalEffect extends MarginalEffectSpec {
  rows: EffectRow[];
  /** The sup-t critical value of the band over all of `rows`. */
  critical: number | null;
  /** Sentences on how to read them, where the model has a link. */
  notes?: string[];
}

export const groupName = ({ group }: EffectRow): string => group ?? 'All rows';
