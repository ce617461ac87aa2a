import { z } from 'zod';
import type { EffectRow } from '../marginal-effects';

export const subgroupsSchema = z.strictObject({
  /** A variable or an expression. */
  by: z.string().min(1),
  /** A coefficient or a combination. Give this or `effect`. */
  term: z.string().optional(),
  /** The variable whose average marginal effect is reported. */
  effect: z.string().optional(),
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
