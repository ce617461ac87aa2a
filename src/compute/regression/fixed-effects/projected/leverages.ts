// Leverages from random projections, for fixed effects with too many levels for exact ones. moments.ts has the method.
import type { Sample } from '@compute/model/sample/sample';
import { sharedDoubles } from '@compute/numerics/buffers';
import { rowChunks } from '@compute/numerics/chunks';
import { sum } from '@compute/numerics/linalg/matrix';
import { crossProducts } from '@compute/numerics/linalg/products';
import { DOUBLE, requireMemory } from '@compute/numerics/memory-budget';
import type { Runtime } from '@compute/numerics/runtime';
import { UserError } from '@shared/errors';
import { LANES } from '../../two-way/laplacian';
import { SLOW_WORK } from '../cluster-inverse';
import { soleEffectLeverages } from '../leverages';
import { cellCoordinates, cellsOf } from './cells';
import { addProbesTask, finishTask, MOMENTS } from './moments';
import { emptyBatch, probeTask, solverOf, solvesInLanes } from './probes';

/** A multiple of `LANES`. */
export const PROJECTIONS = 200;
/** Operations that take a few tenths of a second. */
const QUICK_WORK = 1e9;
const STAGE = 'Approximating leverages';

/** Two estimates of each row's leverage h. They make 1/(1 − h), and its square, nearly unbiased. */
export interface ProjectedLeverages {
  linear: Float64Array;
  squared: Float64Array;
}

const columnsPerRow = ({ effects }: Sample): number =>
  sum(effects.map(({ slopes }) => 1 + (slopes?.columns.length ?? 0)));

/** Roughly the operations that the projections take, with so many regressors. */
function projectionWork(sample: Sample, regressors: number): number {
  const solving = solvesInLanes(sample.effects) ? 100 : 250 * columnsPerRow(sample);
  return PROJECTIONS * sample.rows.length * (solving + 3 * regressors);
}

/** Whether projections that nobody asked for would go unnoticed beside the `other` operations of a job. */
export const projectionsAreCheap = (sample: Sample, regressors: number, other: number): boolean =>
  projectionWork(sample, regressors) <= Math.max(QUICK_WORK, other);

/** How many batches of probes are solved at once: one for each thread, if the memory allows. */
function batchesAtOnce(sample: Sample, cells: number, regressors: number, { memory }: Runtime): number {
  if (!memory) return 1;
  const rows = sample.rows.length;
  const columns = columnsPerRow(sample);
  const held =
    DOUBLE * (rows * (regressors + columns + MOMENTS + 4) + cells * (regressors + 3 * columns + 4));
  const each = DOUBLE * cells * (LANES + 6);
  requireMemory(
    memory,
    held + each,
    'Approximating the leverages',
    'Use fewer terms, or estimate on a sample of the rows.',
  );
  // Half of what is left, since the data need room too.
  const fitting = Math.floor((memory.bytes - held) / (2 * each));
  return Math.max(1, Math.min(fitting, memory.threads, PROJECTIONS / LANES));
}

function requireAllowed(work: number, allowSlow: boolean): void {
  if (allowSlow || work <= SLOW_WORK) return;
  throw new UserError(
    'slow',
    `The fixed effects have too many levels for exact leverages, so they are solved for in ${PROJECTIONS} random projections. That may take minutes.`,
    { fix: { kind: 'run-slow', label: 'Estimate now' } },
  );
}

/**
 * Each row's leverage in the fixed effects alone. Adding its leverage in `basis`, which is orthonormal and free of
 * the effects, or in any part of that span, never takes it above one.
 */
export async function projectLeverages(
  sample: Sample,
  basis: Float64Array[],
  allowSlow: boolean,
  runtime: Runtime,
): Promise<ProjectedLeverages> {
  const work = projectionWork(sample, basis.length);
  requireAllowed(work, allowSlow);
  runtime.report({ stage: STAGE, fraction: 0 });
  const count = sample.rows.length;
  const cells = cellsOf(sample);
  const atOnce = batchesAtOnce(sample, cells.weights.length, basis.length, runtime);
  const batches = Array.from({ length: atOnce }, () => emptyBatch(cells.weights.length));
  const solver = solverOf(cells);
  const coordinates = cellCoordinates(cells, basis, sample.weights);
  const rows = {
    ofRow: cells.ofRow,
    weights: sample.weights,
    cellWeights: cells.weights,
    inLargest: soleEffectLeverages(cells.effects[0], cells.weights),
    basis,
    sums: sharedDoubles(MOMENTS * count),
    bounds: rowChunks(count),
  };
  const chunks = rows.bounds.length - 1;
  const total = PROJECTIONS / LANES;
  const options = { stage: STAGE, work: (work * atOnce) / total };
  for (let first = 0; first < total; first += atOnce) {
    // Each round's tasks move the bar on their own, so the words keep the overall count.
    const stage = `${STAGE}: ${first * LANES} of ${PROJECTIONS} projections`;
    runtime.report({ stage, fraction: first / total });
    const input = { solver, coordinates, batches, first };
    const along = await runtime.map(probeTask, input, Math.min(atOnce, total - first), { ...options, stage });
    await runtime.map(addProbesTask, { ...rows, batches, along }, chunks, { ...options, stage });
  }
  const found = { linear: sharedDoubles(count), squared: sharedDoubles(count) };
  const products = crossProducts(coordinates);
  await runtime.map(
    finishTask,
    { ...rows, ...found, coordinates, products, projections: PROJECTIONS },
    chunks,
    options,
  );
  return found;
}
