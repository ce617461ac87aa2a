import type { Design } from '@compute/model/design/design';
import { DEFAULT_LEVEL, seKindOf, type ModelSpec } from '@shared/model';
import type { ModelResult } from '@shared/result';

/** The part of a result that the model and its sample settle, whatever the method. The methods' names and the time are filled in last. */
export function outlineOf(
  spec: ModelSpec,
  { sample, outcome }: Design,
): Omit<ModelResult, 'coefficients' | 'fit' | 'warnings'> {
  return {
    name: spec.name ?? '',
    estimator: '',
    methods: [],
    formula: spec.formula,
    outcome: { term: outcome.term, label: outcome.label },
    se: seKindOf(spec),
    level: spec.level ?? DEFAULT_LEVEL,
    n: sample.rows.length,
    clusters: sample.clusters.map(({ ids }) => ids.length),
    clusterBy: spec.cluster ?? [],
    weights: spec.weights || null,
    fixedEffects: sample.effects.map(({ name, label, ids, nested, slopes }) => ({
      name,
      label,
      levels: ids.length,
      nested,
      ...(slopes && {
        slopes: {
          by: slopes.by,
          constant: slopes.constant,
          terms: slopes.variables.map(({ name, label }) => ({ term: name, label: label || name })),
        },
      }),
    })),
    sample: sample.account,
    combinations: [],
    tests: [],
    bands: [],
    notes: [],
    seconds: 0,
  };
}
