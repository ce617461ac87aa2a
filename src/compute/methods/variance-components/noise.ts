// What noise adds to the plug-in sums of squares: Σ b_m s_m, where s_m is the noise of match m.
//
// A unit in one row of m gives the firms the effects K d_m (see regression/two-way/laplacian.ts). With n_w the worker's
// rows, the row's leverage is h_m = 1/n_w + r_m, and b_m follows from three figures:
//   r_m = d_m'K d_m,   a_m = d_m'K N K d_m,   c_m = p_w'K d_m.
import { rowsOfWorker } from '@compute/regression/two-way/matches';
import type { EffectsFit } from './fit';
import type { LeftOut } from './options';
import type { ByComponent } from './result';

export interface Noise {
  /** Σ b_m s_m over the movers' matches, before the division by n − 1. */
  bias: ByComponent;
  /** s_m of each of those matches. */
  ofMatches: Float64Array;
  /** Each projection's part in the error of `bias`, which is their mean. Absent with exact leverages. */
  errors?: ByComponent[];
}

/** All that a thread needs to turn a mover's leverages into s_m. */
export interface NoiseSource extends Pick<
  EffectsFit,
  'movers' | 'sums' | 'residualSums' | 'products' | 'rows'
> {
  leaveOut: LeftOut;
}

export const noiseSourceOf = (
  { movers, sums, residualSums, products, rows }: EffectsFit,
  leaveOut: LeftOut,
): NoiseSource => ({
  movers,
  sums,
  residualSums,
  products,
  rows,
  leaveOut,
});

/** s_m, for a mover's match whose rows each have this leverage. */
export function noiseOf(
  { movers, sums, residualSums, products, leaveOut }: NoiseSource,
  match: number,
  leverage: number,
): number {
  const place = movers.places[match];
  return leaveOut === 'row'
    ? products[place] / (1 - leverage)
    : (sums[place] * residualSums[place]) / (1 - movers.sizes[match] * leverage);
}

/** b_m, which is linear in these figures. `own` is 1/n_w − 1/n, the part that a worker with one firm has too. */
export const weightsOf = (a: number, c: number, r: number, own: number): ByComponent => ({
  firm: a,
  covariance: c - a + r,
  worker: own - 2 * c + a - r,
});

export const noComponents = (): ByComponent => ({ firm: 0, covariance: 0, worker: 0 });

export function addComponents(total: ByComponent, part: ByComponent, factor = 1): ByComponent {
  total.firm += factor * part.firm;
  total.covariance += factor * part.covariance;
  total.worker += factor * part.worker;
  return total;
}

/** A worker with one firm moves only that worker's own effect, and can be left out only a row at a time. */
export function stayersBias({ matches, products, rows }: EffectsFit): number {
  const { starts } = matches;
  let bias = 0;
  for (let worker = 0; worker + 1 < starts.length; worker++) {
    if (starts[worker + 1] - starts[worker] > 1) continue;
    const leverage = 1 / rowsOfWorker(matches, worker);
    bias += ((leverage - 1 / rows) * products[starts[worker]]) / (1 - leverage);
  }
  return bias;
}
