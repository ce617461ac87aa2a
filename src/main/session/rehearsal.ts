import { sharedDoubles } from '@compute/numerics/buffers';
import type { Column } from '@shared/data';
import type { JobPool } from '../jobs/pool';

const ROWS = 5000;
const CLUSTERS = 50;
const REGRESSORS = ['a', 'b', 'c', 'd', 'e', 'f'];

function column(name: string, valueAt: (row: number) => number): Column {
  const values = sharedDoubles(ROWS);
  for (let row = 0; row < ROWS; row++) values[row] = valueAt(row);
  return { name, type: 'number', values };
}

/**
 * Fits a made-up model and then adds a regressor to it, and discards both. A project that opens with its results
 * has run no fit, so its first edit would otherwise wait for a worker to load and compile the code.
 */
export async function rehearse(pool: JobPool): Promise<void> {
  const columns = [
    ...['y', ...REGRESSORS].map((name, place) => column(name, (row) => Math.sin((place + 1) * row * row))),
    column('g', (row) => row % CLUSTERS),
  ];
  const columnHashes = new Map(columns.map(({ name }) => [name, `rehearsal ${name}`]));
  for (const regressors of [REGRESSORS.slice(0, -1), REGRESSORS]) {
    const spec = { formula: `y ~ ${regressors.join(' + ')}`, cluster: ['g'] };
    await pool.run('estimate', { dataset: { rows: ROWS, columns }, spec, allowSlow: false, columnHashes });
  }
}
