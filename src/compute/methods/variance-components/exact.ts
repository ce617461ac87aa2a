// The noise from exact leverages, by the dense inverse K. noise.ts has the notation.
import { sharedDoubles } from '@compute/numerics/buffers';
import { groupChunks } from '@compute/numerics/chunks';
import { streamDots } from '@compute/numerics/kernels/stream';
import { rowRange, rowsOf, type Matrix } from '@compute/numerics/linalg/matrix';
import { defineTask, type Runtime } from '@compute/numerics/runtime';
import { denseInverse } from '@compute/regression/two-way/laplacian';
import { rowsOfWorker, type Matches } from '@compute/regression/two-way/matches';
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

const STAGE = 'Finding leverages';
const STRIP = 128;

interface Inverses {
  inverse: Matrix;
  /** K N K. Only its lower triangle is filled. */
  squared: Matrix;
}

const squareTask = defineTask(
  'square-inverse',
  ({ inverse, squared, sizes }: Inverses & { sizes: Float64Array }, strip) => {
    // The longest strips go first, so that the threads end together.
    const end = inverse.rows - strip * STRIP;
    const start = Math.max(0, end - STRIP);
    const scaled = rowsOf(rowRange(inverse, start, end)).map((row) =>
      row.map((value, firm) => value * sizes[firm]),
    );
    const products = new Float64Array((end - start) * end);
    streamDots(scaled, rowsOf(inverse).slice(0, end), 0, inverse.cols, products);
    for (let row = start; row < end; row++)
      squared.data.set(products.subarray((row - start) * end, (row - start + 1) * end), row * squared.cols);
  },
);

/** For a symmetric A and each match of a mover: d_m'A d_m, and p_w'A d_m. */
function formsOf(
  { data, cols }: Matrix,
  movers: Matches,
  mover: number,
): { own: number[]; crossed: number[] } {
  const { starts, firms, sizes } = movers;
  const rows = rowsOfWorker(movers, mover);
  const images: number[] = [];
  let middle = 0;
  for (let m = starts[mover]; m < starts[mover + 1]; m++) {
    let image = 0;
    for (let other = starts[mover]; other < starts[mover + 1]; other++)
      image += data[firms[Math.max(m, other)] * cols + firms[Math.min(m, other)]] * sizes[other];
    images.push(image / rows);
    middle += (image * sizes[m]) / (rows * rows);
  }
  return {
    own: images.map((image, at) => data[firms[starts[mover] + at] * (cols + 1)] - 2 * image + middle),
    crossed: images.map((image) => image - middle),
  };
}

const noiseTask = defineTask(
  'exact-noise',
  (input: NoiseSource & Inverses & Pick<Noise, 'ofMatches'> & { bounds: number[] }, chunk) => {
    const { movers, inverse, squared, ofMatches, bounds, rows } = input;
    const bias = noComponents();
    for (let mover = bounds[chunk]; mover < bounds[chunk + 1]; mover++) {
      const { own: r, crossed: c } = formsOf(inverse, movers, mover);
      const a = formsOf(squared, movers, mover).own;
      const share = 1 / rowsOfWorker(movers, mover);
      for (let at = 0, match = movers.starts[mover]; at < r.length; at++, match++) {
        ofMatches[match] = noiseOf(input, match, share + r[at]);
        addComponents(bias, weightsOf(a[at], c[at], r[at], share - 1 / rows), ofMatches[match]);
      }
    }
    return bias;
  },
);

export async function exactNoise(fit: EffectsFit, leaveOut: LeftOut, runtime: Runtime): Promise<Noise> {
  const { movers, sizes } = fit;
  const count = sizes.length;
  runtime.report({ stage: STAGE, fraction: null });
  const inverse = denseInverse(movers, sizes);
  const squared = { ...inverse, data: sharedDoubles(count * count) };
  await runtime.map(squareTask, { inverse, squared, sizes }, Math.ceil(count / STRIP), {
    stage: STAGE,
    work: count ** 3 / 2,
  });
  const ofMatches = sharedDoubles(movers.firms.length);
  const bounds = groupChunks(movers.starts);
  const input = { ...noiseSourceOf(fit, leaveOut), inverse, squared, ofMatches, bounds };
  const parts = await runtime.map(noiseTask, input, bounds.length - 1, {
    stage: STAGE,
    work: 200 * ofMatches.length,
  });
  return { bias: parts.reduce((total, part) => addComponents(total, part), noComponents()), ofMatches };
}
