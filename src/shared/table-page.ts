import { z } from 'zod';

export const pageSchema = z.strictObject({
  landscape: z.boolean().optional().describe('Turns the page, so that more columns fit.'),
  long: z.boolean().optional().describe('Lets a LaTeX table break across pages even if it would fit on one.'),
  latex: z
    .enum(['fragment', 'document'])
    .optional()
    .describe('By default, a file that both compiles alone and can be input in a paper.'),
});
export type PageOptions = z.infer<typeof pageSchema>;
