// The noise from random projections, and each projection's part in its error. noise.ts and probes.ts have the notation.
import { sharedDoubles } from '@compute/numerics/buffers';
import { groupChunks } from '@compute/numerics/chunks';
import { addTo, sum } from '@compute/numerics/linalg/matrix';
import { randomBits } from '@compute/numerics/random';
import { defineTask, type Runtime } from '@compute/numerics/runtime';
import { leverageOdds } from '@compute/regression/projected-leverage';
import { LANES } from '@compute/regression/two-way/laplacian';
import { rowsOfWorker } from '@compute/regression/two-way/matches';
import type { EffectsFit } from './fit';
import {
  addComponents,
  noComponents,
  noiseOf,
  noiseSourceOf,
  weightsOf,
  type Noise,
  type NoiseSource,
} from './noise';
import type { LeftOut } from './options';
import { drawMatchProbe, mostMatches, signIn, solveProbes, type Probes } from './probes';

interface Input extends NoiseSource, Pick<Noise, 'ofMatches'> {
  probes: Probes;
  sizes: Float64Array;
  bounds: number[];
}

/** One mover's figures in every projection. Those of its matches lie one after another, `width` apart. */
class MoverDraws {
  readonly width: number;
  /** v_m, d_m'u and d_m'x. */
  readonly probe: Float64Array;
  readonly matchFit: Float64Array;
  readonly firmFit: Float64Array;
  /** p_w'q */
  readonly firmProbe: Float64Array;
  private readonly mean: Float64Array;

  constructor(private readonly input: Input) {
    this.width = LANES * input.probes.matchFits.length;
    const length = this.width * mostMatches(input.movers);
    [this.probe, this.matchFit, this.firmFit] = [0, 1, 2].map(() => new Float64Array(length));
    [this.firmProbe, this.mean] = [0, 1].map(() => new Float64Array(this.width));
  }

  read(mover: number, rows: number): void {
    const { movers, probes, sizes } = this.input;
    const { firmProbe, width } = this;
    firmProbe.fill(0);
    for (let batch = 0; batch < width / LANES; batch++) {
      drawMatchProbe(movers, mover, probes.matchKey, batch, this.probe, batch * LANES, width);
      for (let match = movers.starts[mover]; match < movers.starts[mover + 1]; match++) {
        const firm = movers.firms[match];
        const [signs, size] = [
          randomBits(probes.firmKey, firm, batch),
          movers.sizes[match] / (rows * Math.sqrt(sizes[firm])),
        ];
        for (let lane = 0; lane < LANES; lane++)
          firmProbe[batch * LANES + lane] += signIn(signs, lane) * size;
      }
    }
    this.sweep(probes.matchFits, mover, rows, this.matchFit);
    this.sweep(probes.firmFits, mover, rows, this.firmFit);
  }

  private sweep(fits: Float32Array[], mover: number, rows: number, out: Float64Array): void {
    const { starts, firms, sizes } = this.input.movers;
    const { mean, width } = this;
    mean.fill(0);
    let at = 0;
    for (let match = starts[mover]; match < starts[mover + 1]; match++, at += width) {
      const from = LANES * firms[match];
      const share = sizes[match] / rows;
      for (let batch = 0, k = 0; batch < fits.length; batch++) {
        const fit = fits[batch];
        for (let lane = 0; lane < LANES; lane++, k++) mean[k] += share * (out[at + k] = fit[from + lane]);
      }
    }
    while ((at -= width) >= 0) for (let k = 0; k < width; k++) out[at + k] -= mean[k];
  }
}

/** The means over the projections for the match whose figures start at `at`. */
function meansOf({ probe, matchFit, firmFit, firmProbe }: MoverDraws, at: number, count: number) {
  let [p, m, pm, mm, a, c] = [0, 0, 0, 0, 0, 0];
  for (let k = 0; k < count; k++) {
    const fit = matchFit[at + k] * matchFit[at + k];
    const left = (probe[at + k] - matchFit[at + k]) * (probe[at + k] - matchFit[at + k]);
    p += fit;
    m += left;
    pm += fit * left;
    mm += left * left;
    a += firmFit[at + k] * firmFit[at + k];
    c += firmFit[at + k] * firmProbe[k];
  }
  return { p: p / count, m: m / count, pm: pm / count, mm: mm / count, a: a / count, c: c / count };
}

/** The step of the numerical derivative with respect to the odds. */
const NUDGE = 1e-6;

/** Gives Σ b_m s_m, and for each component what each projection adds to it, to first order and but for a constant. */
const noiseTask = defineTask('projected-noise', (input: Input, chunk) => {
  const { movers, probes, ofMatches, bounds } = input;
  const { count } = probes;
  const draws = new MoverDraws(input);
  const { probe, matchFit, firmFit, firmProbe } = draws;
  const bias = noComponents();
  const [firm, covariance, worker] = [0, 1, 2].map(() => new Float64Array(count));
  for (let mover = bounds[chunk]; mover < bounds[chunk + 1]; mover++) {
    const rows = rowsOfWorker(movers, mover);
    draws.read(mover, rows);
    for (
      let match = movers.starts[mover], at = 0;
      match < movers.starts[mover + 1];
      match++, at += draws.width
    ) {
      const means = meansOf(draws, at, count);
      const termsAt = (odds: number) => {
        // The fit and the residual share 1/n_m − 1/n_w between them.
        const r = ((1 / movers.sizes[match] - 1 / rows) * odds) / (1 + odds);
        const noise = noiseOf(input, match, 1 / rows + r);
        return {
          noise,
          terms: addComponents(
            noComponents(),
            weightsOf(means.a, means.c, r, 1 / rows - 1 / input.rows),
            noise,
          ),
        };
      };
      const odds = leverageOdds(means, count);
      const { noise, terms } = termsAt(odds);
      const step = NUDGE * (1 + odds);
      const change = addComponents(termsAt(odds + step).terms, terms, -1);
      ofMatches[match] = noise;
      addComponents(bias, terms);
      const [ratio, scale] = [means.p / means.m, 1 / (means.m * step)];
      for (let k = 0; k < count; k++) {
        const left = probe[at + k] - matchFit[at + k];
        const inOdds = scale * (matchFit[at + k] * matchFit[at + k] - ratio * left * left);
        const a = noise * firmFit[at + k] * firmFit[at + k];
        const c = noise * firmFit[at + k] * firmProbe[k];
        firm[k] += a + inOdds * change.firm;
        covariance[k] += c - a + inOdds * change.covariance;
        worker[k] += a - 2 * c + inOdds * change.worker;
      }
    }
  }
  return { bias, parts: [firm, covariance, worker] };
});

export async function projectedNoise(
  fit: EffectsFit,
  leaveOut: LeftOut,
  count: number,
  seed: number,
  runtime: Runtime,
): Promise<Noise> {
  const probes = await solveProbes(fit, count, seed, runtime);
  const ofMatches = sharedDoubles(fit.movers.firms.length);
  const bounds = groupChunks(fit.movers.starts);
  const input = { ...noiseSourceOf(fit, leaveOut), probes, sizes: fit.sizes, ofMatches, bounds };
  const options = { stage: 'Finding leverages', work: 30 * count * ofMatches.length };
  const chunks = await runtime.map(noiseTask, input, bounds.length - 1, options);
  const [firm, covariance, worker] = [0, 1, 2].map((component) => {
    const totals = new Float64Array(count);
    for (const { parts } of chunks) addTo(totals, parts[component]);
    const mean = sum(totals) / count;
    return totals.map((total) => total - mean);
  });
  return {
    bias: chunks.reduce((total, { bias }) => addComponents(total, bias), noComponents()),
    ofMatches,
    errors: Array.from(firm, (_, k) => ({ firm: firm[k], covariance: covariance[k], worker: worker[k] })),
  };
}
