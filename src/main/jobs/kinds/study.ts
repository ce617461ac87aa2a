import { STUDIES } from '@compute/studies/index';
import type { ModelSpec } from '@shared/analysis';
import type { Dataset } from '@shared/data';
import type { StudyKind, StudyOptions } from '@shared/studies/index';
import '../kernels';
import type { JobContext } from '../registry';
import { warmUpFor } from '../warm-up';

interface Input<Kind extends StudyKind> {
  dataset: Dataset;
  spec: ModelSpec;
  kind: Kind;
  options: StudyOptions[Kind];
}

// The team's threads load this module too, and must find every study's tasks in it.
await Promise.all(Object.values(STUDIES).map((study) => study.load()));

export async function run<Kind extends StudyKind>(
  { dataset, spec, kind, options }: Input<Kind>,
  context: JobContext,
) {
  await warmUpFor(dataset, context);
  return (await STUDIES[kind].load())(dataset, spec, options, context);
}
