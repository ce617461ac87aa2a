import { z } from 'zod';
import { MAX_PROJECTIONS } from '@shared/limits';
import { naming } from '@shared/naming';

export const DEFAULT_PROJECTIONS = 200;
/** With fewer, neither the correction for their noise nor the simulation error can be relied on. */
export const MIN_PROJECTIONS = 20;
export const DEFAULT_SEED = 1;

export const componentOptions = z.strictObject({
  leaveOut: z
    .enum(['match', 'row'])
    .optional()
    .describe('What is left out to measure the noise: a whole match (the default), or one row.'),
  leverages: z
    .union([z.literal('exact'), z.int().min(MIN_PROJECTIONS).max(MAX_PROJECTIONS)])
    .optional()
    .describe(
      '"exact", or a number of random projections. By default exact where that is quick, and otherwise 200.',
    ),
  regressOn: naming(
    'terms',
    z.array(z.string()).optional().describe('Terms on which to regress the second fixed effect.'),
  ),
  seed: z.int().min(0).optional().describe('The seed of the random projections; 1 by default.'),
});
export type ComponentOptions = z.infer<typeof componentOptions>;
export type LeftOut = NonNullable<ComponentOptions['leaveOut']>;
