import { estimateModel } from '@compute/estimate';
import type { ModelSpec } from '@shared/analysis';
import type { Dataset } from '@shared/data';
import '../kernels';
import type { JobContext } from '../registry';

interface Input {
  dataset: Dataset;
  spec: ModelSpec;
  allowSlow: boolean;
}

/** From this many cells, a fit is likely to use the other threads. */
const LARGE_DATA = 200_000;

export async function run({ dataset, spec, allowSlow }: Input, context: JobContext) {
  if (dataset.rows * dataset.columns.length >= LARGE_DATA) await context.warmUp();
  return estimateModel(dataset, spec, context, { allowSlow });
}
