import type { ModelSpec } from '@shared/analysis';
import type { Dataset } from '@shared/data';
import { evaluateExpression } from '../../data/expression/evaluate';
import { buildDesign } from '../../design/design';
import type { Runtime } from '../../runtime';

/** The rows of the model's sample that the condition `without` would leave out, in the data's order. */
export async function clusterRows(
  { dataset, spec, without }: { dataset: Dataset; spec: ModelSpec; without: string },
  runtime: Runtime,
): Promise<Int32Array> {
  const { sample } = await buildDesign(dataset, spec, runtime);
  const stays = evaluateExpression(without, dataset).values;
  return sample.rows.filter((row) => !stays[row]).sort();
}
