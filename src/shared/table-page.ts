import { z } from 'zod';

/** How the paged formats set a table. */
export const pageSchema = z.strictObject({
  landscape: z.boolean().optional(),
  /** Lets a LaTeX table break across pages even if it would fit on one. */
  long: z.boolean().optional(),
  /** Absent: a file that both compiles alone and can be input in a paper. */
  latex: z.enum(['fragment', 'document']).optional(),
});
export type PageOptions = z.infer<typeof pageSchema>;
