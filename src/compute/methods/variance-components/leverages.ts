// The choice between exact leverages and random projections.
import { DOUBLE, requireMemory } from '@compute/numerics/memory-budget';
import type { Runtime } from '@compute/numerics/runtime';
import type { Design } from '@compute/model/design/design';
import { UserError, type Fix } from '@shared/errors';
import { MAX_DENSE_LEVELS, MAX_EXACT_FIRMS } from '@shared/limits';
import { DEFAULT_PROJECTIONS, type ComponentOptions } from './options';
import { probeBytes } from './probes';

const USE_PROJECTIONS: Fix = {
  kind: 'change-model',
  label: 'Use random projections',
  changes: { leverages: DEFAULT_PROJECTIONS },
};

/** The matrices over the firms that the dense inverse holds at once. */
const DENSE_COPIES = 7;

/** Refuses a choice that the data or the machine does not allow. */
export function chooseLeverages(
  { sample, dataset }: Design,
  asked: ComponentOptions['leverages'],
  { memory }: Runtime,
): 'exact' | number {
  const { name, ids } = sample.effects[1];
  const firms = ids.length;
  const leverages = asked ?? (firms <= MAX_DENSE_LEVELS ? 'exact' : DEFAULT_PROJECTIONS);
  const levels = `${firms.toLocaleString('en-US')} levels of ${name}`;
  if (leverages === 'exact' && firms > MAX_EXACT_FIRMS) {
    throw new UserError(
      'too-many-effects',
      `There are ${levels}, and exact leverages allow ${MAX_EXACT_FIRMS.toLocaleString('en-US')}. Use random projections, whose error is reported.`,
      { fix: USE_PROJECTIONS },
    );
  }
  const held = DOUBLE * dataset.rows * (dataset.columns.length + 8);
  if (leverages === 'exact')
    requireMemory(
      memory,
      held + DENSE_COPIES * DOUBLE * firms ** 2,
      `With ${levels}, finding exact leverages`,
      'Use random projections.',
    );
  else
    requireMemory(
      memory,
      held + probeBytes(firms, leverages),
      `With ${levels}, solving ${leverages} projections`,
      'Use fewer.',
    );
  return leverages;
}
