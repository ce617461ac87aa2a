import { z } from 'zod';
import type { EffectRow } from '../marginal-effects';

export const subgroupsSchema = z.strictObject({
  by: z.string().min(1).describe('A variable or an expression.'),
  term: z.string().optional().describe('A coefficient or a combination. Give this or effect.'),
  effect: z.string().optional().describe('The variable whose average marginal effect is reported.'),
});

export interface Subgroups {
  by: string;
  /** What is reported, in words. */
  subject: string;
  level: number;
  /** Šidák's band for independent levels, Bonferroni's where clusters span them. */
  band: 'sidak' | 'bonferroni';
  rows: EffectRow[];
  /** The fits' warnings, each with the levels that it concerns. */
  notes: string[];
}
