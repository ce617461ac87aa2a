import type { Design } from '@compute/model/design/design';
import type { Regressor } from '@compute/model/design/regressors';
import { addTo, dot } from '@compute/numerics/linalg/matrix';
import type { Runtime } from '@compute/numerics/runtime';
import { buildColumns, type DesignColumn } from '@compute/regression/columns';
import { prepareAbsorber } from '@compute/regression/fixed-effects/absorb';
import { orthonormalise } from '@compute/regression/orthonormalise';
import { UserError } from '@shared/errors';
import { INTERCEPT } from '@shared/result';
import { splitUngrouped } from '../grouped/ungrouped';
import { prepareCandidates, SELECTORS, type SelectorName } from './selectors';

export interface SelectedTerms {
  separate: Regressor[];
  selected: Regressor[];
  dropped: Regressor[];
  penalty: number;
}

const varies = ({ values, negligible }: DesignColumn): boolean => dot(values, values) > negligible;

/** Double selection: a term is selected if it helps to predict the outcome, or any term that is kept separate. */
export async function selectTerms(
  { sample, regressors, outcome, hasConstant }: Design,
  name: SelectorName,
  ungrouped: string[] | undefined,
  runtime: Runtime,
): Promise<SelectedTerms> {
  const { separate, pooled } = splitUngrouped(regressors, ungrouped);
  if (pooled.length === 0) {
    throw new UserError(
      'nothing-to-select',
      'There is no term to select from. Add regressors that are not kept separate, or use least squares.',
    );
  }
  const own = separate.filter(({ term }) => term !== INTERCEPT);
  const options = { centre: hasConstant, absorber: prepareAbsorber(sample.effects, sample.weights) };
  const columns = await buildColumns([...own, ...pooled, outcome], sample, options, runtime);
  const intercept = separate.filter(({ term }) => term === INTERCEPT);
  // Beside slopes that hold no constant, centring a column no longer frees it of the intercept.
  if (options.absorber && intercept.length > 0) {
    const [constant] = await buildColumns(intercept, sample, options, runtime);
    const squares = dot(constant.values, constant.values);
    for (const { values } of varies(constant) ? columns : [])
      addTo(values, constant.values, -dot(values, constant.values) / squares);
  }
  const [ownColumns, pool] = [columns.slice(0, own.length), columns.slice(own.length, -1)];

  const chosen = new Set<number>();
  /** Adds to `chosen`, and returns each equation's penalty. */
  const selectFor = (targets: DesignColumn[]): number[] => {
    const usable = pool.flatMap((column, j) => (varies(column) ? j : []));
    if (usable.length === 0 || targets.length === 0) return [];
    const candidates = prepareCandidates(
      usable.map((j) => pool[j].values),
      sample.clusters,
    );
    return targets.filter(varies).map(({ values }, index) => {
      runtime.report({ stage: 'Selecting terms', fraction: index / targets.length });
      const { support, penalty } = SELECTORS[name](candidates, values);
      for (const place of support) chosen.add(usable[place]);
      return penalty;
    });
  };
  selectFor(ownColumns);
  // This partials the separate terms out of the pool and the outcome, in place.
  if (own.length > 0)
    await orthonormalise(
      columns.map(({ values }) => values),
      ownColumns.map(({ negligible }) => negligible),
      runtime,
    );
  const [penalty = 0] = selectFor(columns.slice(-1));
  return {
    separate,
    selected: pooled.filter((_, j) => chosen.has(j)),
    dropped: pooled.filter((_, j) => !chosen.has(j)),
    penalty,
  };
}
