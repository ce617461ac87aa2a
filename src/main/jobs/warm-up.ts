import type { Dataset } from '@shared/data';
import type { JobContext } from './registry';

/** From this many cells, a fit is likely to use the other threads. */
const LARGE_DATA = 200_000;

export async function warmUpFor(dataset: Dataset, context: JobContext): Promise<void> {
  if (dataset.rows * dataset.columns.length >= LARGE_DATA) await context.warmUp();
}
