import { switchTo } from '@compute/methods/framework/switching';
import type { Formula } from '@compute/model/formula/types';
import { builderParts } from '@renderer/methods/framework/lookup';
import type { KnownData } from '@renderer/methods/framework/view';
import type { ModelSpec } from '@shared/model';
import { keysAfter } from './method-keys';

/** The changes that give a model another estimator, and the names of what they remove. */
export function switchEstimator(
  model: ModelSpec,
  estimator: string,
  formula?: Formula,
  data: KnownData = { columns: [] },
) {
  const [initial = {}] = builderParts({ ...model, estimator }, 'initial');
  const { changes: cleared, removed } = switchTo(model, estimator, initial.se ? ['se'] : []);
  const changes: Partial<ModelSpec> = {
    ...cleared,
    ...initial,
    ...(formula && keysAfter({ ...model, ...cleared }, { after: formula, data })),
  };
  return { changes, removed };
}
