// The random vectors of the projections, and their solutions over the firms. noise.ts has the notation.
//
// A match probe has a value v_m for each match, with Σ n_m v_m = 0 over each worker. Its fit is d_m'u, with
// u = K Σ n_m d_m v_m, and the squared fit has the mean r_m.
// A firm probe is q_f = ±1/√N_f, with x = K N q. Then (d_m'x)² has the mean a_m, and (d_m'x)(p_w'q) the mean c_m.
import { createRandom, randomBits } from '@compute/numerics/random';
import { defineTask, type Runtime } from '@compute/numerics/runtime';
import {
  balanceLanes,
  centreLanes,
  LANES,
  solveLanes,
  type Laplacian,
} from '@compute/regression/two-way/laplacian';
import type { Matches } from '@compute/regression/two-way/matches';
import type { Graph } from './fit';

/** Far below the projections' own error, even where the firms are barely connected. */
const TOLERANCE = 1e-6;

export interface Probes {
  count: number;
  matchKey: number;
  firmKey: number;
  /** u and x for each batch of `LANES` projections. Single precision holds all the digits that they have. */
  matchFits: Float32Array[];
  firmFits: Float32Array[];
}

/** The signs of an item in one batch are the low bits of its `randomBits`. */
export const signIn = (signs: number, lane: number): number => ((signs >> lane) & 1) * 2 - 1;

/**
 * Writes one batch of a mover's v_m into `out`, `stride` apart from one match to the next. Each match but the first is
 * set against the earlier ones, with a random sign. Those contrasts are orthonormal, and so waste no draw on the mean.
 */
export function drawMatchProbe(
  { starts, sizes }: Matches,
  mover: number,
  key: number,
  batch: number,
  out: Float64Array,
  from: number,
  stride: number,
): void {
  const first = starts[mover];
  const last = starts[mover + 1] - 1;
  let upTo = 0;
  for (let match = first; match <= last; match++) upTo += sizes[match];
  // The first match's place gathers what the later contrasts take from all earlier matches.
  for (let lane = 0; lane < LANES; lane++) out[from + lane] = 0;
  for (let match = last; match > first; match--) {
    const before = upTo - sizes[match];
    const taken = Math.sqrt(sizes[match] / (before * upTo));
    const given = (taken * before) / sizes[match];
    const signs = randomBits(key, match, batch);
    const at = from + (match - first) * stride;
    for (let lane = 0; lane < LANES; lane++) {
      out[at + lane] = out[from + lane] + signIn(signs, lane) * given;
      out[from + lane] -= signIn(signs, lane) * taken;
    }
    upTo = before;
  }
}

export function mostMatches({ starts }: Matches): number {
  let most = 0;
  for (let worker = 1; worker < starts.length; worker++)
    most = Math.max(most, starts[worker] - starts[worker - 1]);
  return most;
}

function matchTotals(movers: Matches, key: number, batch: number): Float64Array {
  const { starts, firms, sizes, firmCount } = movers;
  const totals = new Float64Array(LANES * firmCount);
  const probe = new Float64Array(LANES * mostMatches(movers));
  for (let mover = 0; mover + 1 < starts.length; mover++) {
    drawMatchProbe(movers, mover, key, batch, probe, 0, LANES);
    for (let match = starts[mover], at = 0; match < starts[mover + 1]; match++, at += LANES)
      for (let lane = 0; lane < LANES; lane++)
        totals[LANES * firms[match] + lane] += sizes[match] * probe[at + lane];
  }
  return totals;
}

function firmTotals(sizes: Float64Array, key: number, batch: number): Float64Array {
  const totals = new Float64Array(LANES * sizes.length);
  sizes.forEach((size, firm) => {
    const signs = randomBits(key, firm, batch);
    for (let lane = 0; lane < LANES; lane++)
      totals[LANES * firm + lane] = signIn(signs, lane) * Math.sqrt(size);
  });
  return totals;
}

const solveTask = defineTask(
  'solve-probes',
  ({ laplacian, sizes, probes }: { laplacian: Laplacian; sizes: Float64Array; probes: Probes }, index) => {
    const [batch, ofFirms] = [index >> 1, index % 2 === 0];
    const totals = ofFirms
      ? firmTotals(sizes, probes.firmKey, batch)
      : matchTotals(laplacian, probes.matchKey, batch);
    const solved = solveLanes(laplacian, balanceLanes(balanceLanes(totals, sizes), sizes), TOLERANCE);
    (ofFirms ? probes.firmFits : probes.matchFits)[batch].set(centreLanes(solved, sizes));
  },
);

export const probeBytes = (firms: number, count: number): number =>
  2 * 4 * firms * LANES * Math.ceil(count / LANES);

export async function solveProbes(
  { laplacian, sizes }: Graph,
  count: number,
  seed: number,
  runtime: Runtime,
): Promise<Probes> {
  const batches = Math.ceil(count / LANES);
  const random = createRandom(seed);
  const fits = () =>
    Array.from({ length: batches }, () => new Float32Array(new SharedArrayBuffer(4 * LANES * sizes.length)));
  const [matchKey, firmKey] = [random.integer(2 ** 31), random.integer(2 ** 31)];
  const probes = { count, matchKey, firmKey, matchFits: fits(), firmFits: fits() };
  await runtime.map(solveTask, { laplacian, sizes, probes }, 2 * batches, {
    stage: 'Solving random projections',
    work: 200 * count * laplacian.firms.length,
  });
  return probes;
}
