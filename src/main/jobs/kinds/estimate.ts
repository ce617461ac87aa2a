import { estimateModel } from '@compute/estimate';
import type { ModelSpec } from '@shared/analysis';
import type { Dataset } from '@shared/data';
import '../kernels';
import type { JobContext } from '../registry';
import { warmUpFor } from '../warm-up';

interface Input {
  dataset: Dataset;
  spec: ModelSpec;
  allowSlow: boolean;
}

export async function run({ dataset, spec, allowSlow }: Input, context: JobContext) {
  await warmUpFor(dataset, context);
  return estimateModel(dataset, spec, context, { allowSlow });
}
