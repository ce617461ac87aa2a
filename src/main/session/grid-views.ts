import type { Dataset } from '@shared/data';
import type { GridView } from '@shared/explore';
import type { JobOptions, JobPool } from '../jobs/pool';

/** The view on show, and the one that is about to replace it. */
const KEPT = 2;
const known = new WeakMap<Dataset, { key: string; rows: Int32Array }[]>();

/** The rows of a view in order, kept for as long as the data is, so that scrolling sorts nothing. */
export async function rowsOfView(
  dataset: Dataset,
  view: GridView,
  pool: JobPool,
  options?: JobOptions,
): Promise<Int32Array> {
  const key = JSON.stringify(view);
  const rows =
    known.get(dataset)?.find((one) => one.key === key)?.rows ??
    (await pool.run('grid-view', { dataset, view }, options));
  const others = (known.get(dataset) ?? []).filter((one) => one.key !== key);
  known.set(dataset, [{ key, rows }, ...others].slice(0, KEPT));
  return rows;
}
