import { z } from 'zod';
import { naming } from '@shared/naming';

export const likelihoodOptions = z.strictObject({
  offset: naming(
    'expression',
    z
      .string()
      .optional()
      .describe('An expression that joins the index with coefficient 1, such as log(population).'),
  ),
});
export type LikelihoodOptions = z.infer<typeof likelihoodOptions>;
