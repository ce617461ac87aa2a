import { levelWeights } from '@compute/data/grouping';
import { columnCount, weightedBasis, type SlopedGrouping } from '@compute/data/level-basis';
import type { Sample } from '@compute/model/sample/sample';
import { sharedDoubles } from '@compute/numerics/buffers';
import { groupChunks } from '@compute/numerics/chunks';
import { sum } from '@compute/numerics/linalg/matrix';
import { defineTask, type Runtime } from '@compute/numerics/runtime';
import { MAX_DENSE_LEVELS } from '@shared/limits';
import { blockReader, dummyLeverages } from './block-dummies';
import { clusterLayout, denseWork, primaryLayout, type EffectLayout } from './layout';
import { leverageForm, projectEffects, type EffectProjection } from './projection';
import { UnitBlock } from './unit-block';

interface LeverageInput {
  projection: EffectProjection;
  bounds: number[];
  out: Float64Array;
}

const leverageTask = defineTask('effect-leverages', ({ projection, bounds, out }: LeverageInput, chunk) => {
  const { starts } = projection.layout;
  const read = blockReader(projection.layout);
  const unit = UnitBlock.of(projection);
  for (let block = bounds[chunk]; block < bounds[chunk + 1]; block++) {
    if (unit?.load(block)) {
      unit.writeLeverages(out, starts[block]);
      continue;
    }
    const dummies = read(block);
    dummyLeverages(
      dummies,
      leverageForm(projection, dummies),
      out.subarray(starts[block], starts[block + 1]),
    );
  }
});

/** Leverages do not depend on the clusters, so the partition that costs least is taken. */
function cheapestLayout(sample: Sample): { layout: EffectLayout; work: number } {
  const layouts = [
    ...(sample.primary ? [primaryLayout(sample, sample.primary)] : []),
    ...(sample.clusters.length === 1 ? [clusterLayout(sample)] : []),
    ...(sample.primary
      ? []
      : [
          clusterLayout({
            ...sample,
            starts: null,
            effects: sample.effects.map((effect) => ({ ...effect, nested: false })),
          }),
        ]),
  ];
  return layouts
    .map((layout) => ({ layout, work: denseWork(layout) }))
    .reduce((a, b) => (b.work < a.work ? b : a));
}

export const hasExactLeverages = (sample: Sample): boolean =>
  sample.effects.length < 2 ||
  sum(sample.effects.map(columnCount)) <= MAX_DENSE_LEVELS ||
  cheapestLayout(sample).work < Infinity;

/** Each row's leverage in one effect, taken alone. */
export function soleEffectLeverages(effect: SlopedGrouping, weights: Float64Array | null): Float64Array {
  const { codes } = effect;
  const out = sharedDoubles(codes.length);
  const totals = levelWeights(effect, weights);
  const { constant, columns } = weightedBasis(effect, weights);
  if (constant) for (let i = 0; i < out.length; i++) out[i] = (weights ? weights[i] : 1) / totals[codes[i]];
  for (const column of columns)
    for (let i = 0; i < out.length; i++) out[i] += (weights ? weights[i] : 1) * column[i] * column[i];
  return out;
}

/**
 * Each row's leverage in the fixed effects alone, or null where they have too many levels. `known` is a
 * projection that has been formed already.
 */
export async function effectLeverages(
  sample: Sample,
  runtime: Runtime,
  known?: EffectProjection,
): Promise<Float64Array | null> {
  const { rows, effects, weights } = sample;
  if (effects.length === 0) return sharedDoubles(rows.length);
  if (effects.length === 1) return soleEffectLeverages(effects[0], weights);
  const { layout, work } = known ?? cheapestLayout(sample);
  if (work === Infinity) return null;
  const projection = known ?? (await projectEffects(layout, work, runtime));
  const out = sharedDoubles(rows.length);
  const bounds = groupChunks(layout.starts);
  await runtime.map(leverageTask, { projection, bounds, out }, bounds.length - 1, {
    stage: 'Finding leverages',
    work,
  });
  return out;
}
