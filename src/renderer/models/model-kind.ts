import { DEFAULT_ESTIMATOR, estimatorOf, wrappersOf } from '@compute/methods/framework/lookup';
import type { ProjectModel } from '@contract/project';
import { builderParts } from '@renderer/methods/framework/lookup';

/** Tells apart models that have the same formula. */
export function kindOf(model: ProjectModel): string {
  const own = builderParts(model, 'name').at(0)?.(model);
  if (own) return `${own}: `;
  const named = [estimatorOf(model), ...wrappersOf(model)].filter((method) => method !== DEFAULT_ESTIMATOR);
  return named.length > 0 ? `${named.map(({ words }) => words.label).join(', ')}: ` : '';
}
