// The exact refit without each cluster, its share of the CCV, and Hansen's degrees of freedom.
import { sharedDoubles } from '@compute/numerics/buffers';
import { groupChunks } from '@compute/numerics/chunks';
import type { Reference } from '@compute/numerics/distributions';
import {
  addTo,
  dot,
  dotAt,
  rowOf,
  rowRange,
  rowsOf,
  share,
  sum,
  zeros,
  type Matrix,
} from '@compute/numerics/linalg/matrix';
import { defineTask, type Runtime } from '@compute/numerics/runtime';
import type { ClusterInverse, InvertedBlock } from '../fixed-effects/cluster-inverse';
import type { Fit } from '../least-squares';
import { clusterSystems, type ClusterSystem } from './cluster-system';
import { jackknifeWeights } from './cluster-weights';
import {
  freeRefit,
  toLeastNorm,
  unidentifiedBy,
  type FreeRefit,
  type Solution,
  type Unidentified,
} from './least-norm';
import { PLAIN_SIZE, PlainRefit } from './plain-refit';
import { addWeights, planTraces, sumTraces, TraceAccumulator } from './traces';
import { UnitRefit } from './unit-refit';

export interface Refits {
  /**
   * The shifts δ_g, where Tδ_g = β̃₋g − β̂ is the change in the estimates without cluster g. There is an array for
   * each coordinate of δ, with an entry for each cluster.
   */
  shifts: Float64Array[];
  /** Each cluster's sum of squared errors when it is predicted from the others; NaN where that could not be found. */
  losses: Float64Array;
  /** Each row's error in that prediction, where it was asked for and costs least to find in the same pass. */
  errors?: Float64Array;
  /** The clusters without which some coefficients are not identified. */
  unidentified: FreeRefit[];
  /** Hansen's degrees of freedom and scale for each contrast. Null where the effects have too many levels. */
  adjustments: Reference[] | null;
}

interface RefitInput extends Solution, Pick<Refits, 'shifts' | 'losses' | 'errors'> {
  inverse: ClusterInverse;
  columns: Float64Array[];
  bounds: number[];
  /** ρ = T'r for each contrast. */
  contrasts: Matrix;
  listAll: boolean;
}

const refitTask = defineTask('refit-clusters', (input: RefitInput, chunk) => {
  const { inverse, columns, bounds, toCoefficients, shifts, losses, contrasts } = input;
  const size = shifts.length;
  const systemOf = clusterSystems(inverse, columns, size);
  const traces = rowsOf(contrasts).map(() => new TraceAccumulator(input.listAll));
  const unidentified: Refits['unidentified'] = [];
  const plain = inverse.kind === 'none' && size <= PLAIN_SIZE ? new PlainRefit(columns, contrasts) : null;
  const unit = input.listAll ? null : UnitRefit.of(inverse, columns, contrasts);
  const { starts } = inverse.layout;
  for (let cluster = bounds[chunk]; cluster < bounds[chunk + 1]; cluster++) {
    if (plain?.without(starts[cluster], starts[cluster + 1])) {
      recordPlain(plain, cluster, traces, input);
      continue;
    }
    if (unit?.without(cluster)) {
      for (let j = 0; j < size; j++) shifts[j][cluster] = unit.shift[j];
      losses[cluster] = unit.loss;
      continue;
    }
    const system = systemOf(cluster);
    const free = system.nullSpace && unidentifiedBy(system.nullSpace, input);
    const solved = shiftOf(system, null, input);
    const refit = free && freeRefit(cluster, solved, free, input);
    if (refit) unidentified.push(refit);
    const shift = refit?.shift ?? solved;
    for (let j = 0; j < size; j++) shifts[j][cluster] = shift[j];
    losses[cluster] = systemLoss(system, shift);
    if (input.errors && system.effects) input.errors.set(errorsOf(system.effects, shift), starts[cluster]);
    if (traces.length > 0) addWeights(traces, jackknifeWeights(system, free, contrasts, toCoefficients));
  }
  const sums = traces.map((accumulator) => accumulator.finish());
  return { unidentified, traces: unit ? sums.map((own, r) => unit.addTraces(own, r)) : sums };
});

/** (M^D_gg)⁺ (ê_g − U_g δ) */
const errorsOf = ({ combined }: InvertedBlock, shift: Float64Array): Float64Array =>
  combined(Float64Array.of(...shift.map((value) => -value), 1));

function recordPlain(
  { products, shift, excess }: PlainRefit,
  cluster: number,
  traces: TraceAccumulator[],
  { shifts, losses, contrasts }: RefitInput,
): void {
  const size = shift.length;
  for (let j = 0; j < size; j++) shifts[j][cluster] = shift[j];
  losses[cluster] = lossOf(products, shift);
  for (let r = 0; r < traces.length; r++)
    traces[r].add(dotAt(excess.data, r * size, contrasts.data, r * size, size), excess, null, r);
}

/** Solves J δ = −V_g'ê_g. */
export function shiftOf(system: ClusterSystem, free: Unidentified | null, input: Solution): Float64Array {
  const size = input.coefficients.length;
  const scores = zeros(1, size);
  if (system.rows)
    for (const row of rowsOf(system.rows)) addTo(scores.data, row.subarray(0, size), -row[size]);
  else addTo(scores.data, rowOf(system.products, size).subarray(0, size), -1);
  const shift = system.solve(scores).data;
  if (free) toLeastNorm(shift, free, input);
  return shift;
}

/** The cluster's sum of squared prediction errors, ‖(M^D_gg)⁺ (ê_g − U_g δ)‖². */
function lossOf({ cols, data }: Matrix, shift: Float64Array): number {
  const size = shift.length;
  let loss = data[size * cols + size];
  for (let j = 0; j < size; j++)
    loss += shift[j] * (dotAt(data, j * cols, shift, 0, size) - 2 * data[size * cols + j]);
  return Math.max(0, loss);
}

function systemLoss(system: ClusterSystem, shift: Float64Array): number {
  if (system.rows) return sum(rowsOf(system.rows).map((row) => (row[shift.length] - dot(shift, row)) ** 2));
  return system.invertedProducts ? lossOf(system.invertedProducts, shift) : NaN;
}

/** `contrasts` has a row r for each r'β whose degrees of freedom are wanted. */
export async function refitClusters(
  fit: Solution & Pick<Fit, 'basis' | 'residuals'>,
  inverse: ClusterInverse,
  contrasts: Matrix,
  runtime: Runtime,
  withErrors = false,
): Promise<Refits> {
  const { basis, residuals, coefficients, hasIntercept } = fit;
  const { starts } = inverse.layout;
  const clusters = starts.length - 1;
  const wanted = inverse.loadingSize === null ? 0 : contrasts.rows;
  const width = basis.length + (inverse.loadingSize ?? 0);
  const { listAll, chunks, batch } = planTraces(clusters, width, wanted);
  const shifts = basis.map(() => sharedDoubles(clusters));
  const losses = sharedDoubles(clusters);
  const isInverted = inverse.kind !== 'none' && !inverse.layout.primarySlopes;
  const errors = withErrors && isInverted ? sharedDoubles(residuals.length) : undefined;
  const bounds = groupChunks(starts, wanted > 0 ? chunks : Infinity);
  const toCoefficients = share(fit.toCoefficients);
  const common = {
    inverse,
    columns: [...basis, residuals],
    bounds,
    toCoefficients,
    coefficients,
    hasIntercept,
    shifts,
    losses,
    errors,
    listAll,
  };
  const work =
    inverse.work + residuals.length * basis.length ** 2 + clusters * (1000 + basis.length * width ** 2);
  const options = { stage: 'Leaving out each cluster', work };
  const { parts, traces } = await sumTraces(rowRange(contrasts, 0, wanted), toCoefficients, batch, (some) =>
    runtime.map(refitTask, { ...common, contrasts: some }, bounds.length - 1, options),
  );
  const adjustments = traces.map(({ df, trace }) => ({ df, scale: Math.sqrt(trace) }));
  return {
    shifts,
    losses,
    errors,
    unidentified: parts.flatMap((part) => part.unidentified),
    adjustments: inverse.loadingSize === null ? null : adjustments,
  };
}
