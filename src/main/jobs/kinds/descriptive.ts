import { describeData } from '@compute/descriptive/index';
import type { Dataset } from '@shared/data';
import type { DescriptiveSpec } from '@shared/descriptive';
import '../kernels';
import type { JobContext } from '../registry';

export const run = ({ dataset, spec }: { dataset: Dataset; spec: DescriptiveSpec }, context: JobContext) =>
  describeData(dataset, spec, context);
