import type { Dataset } from '@shared/data';
import type { JobContext } from './registry';

/** From this many cells, a fit is likely to use the other threads. */
const LARGE_DATA = 200_000;

const isLarge = ({ rows, columns }: Dataset): boolean => rows * columns.length >= LARGE_DATA;

export async function warmUpFor(dataset: Dataset, context: JobContext): Promise<void> {
  if (isLarge(dataset)) await context.warmUp();
}

/** Gets the other threads ready for the first fit of data that have just been read. */
export function warmUpAhead(dataset: Dataset, context: JobContext): void {
  if (isLarge(dataset)) context.warmUpSoon('estimate');
}
