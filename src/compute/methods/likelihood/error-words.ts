import type { ModelSpec } from '@shared/model';
import type { SeKind } from '@shared/se-kinds';
import { SE_METHODS, TWO_WAY_SE_METHODS, type SeMethod } from '@shared/se-words';

const ONE_STEP = 'Each refit is one step from the full estimate, and is not iterated.';

/** The kinds whose usual words would promise exact refits, or speak of equal variances. */
export function errorWords({ cluster }: ModelSpec, kind: SeKind): SeMethod | undefined {
  if (kind === 'iid') {
    return {
      name: 'Classical (IID)',
      help: 'Takes rows to be independent, and their variance to be exactly what the model implies. Far too small for counts that vary more than their mean. Tests use the normal distribution.',
      reference: 'The inverse of the information matrix',
    };
  }
  if (kind !== 'jackknife' && kind !== 'cr3') return undefined;
  const { help, reference } = (cluster?.length === 2 && TWO_WAY_SE_METHODS[kind]) || SE_METHODS[kind];
  return {
    name: kind === 'cr3' ? 'Linearised jackknife (CR3)' : 'Linearised jackknife',
    help: `${help} ${ONE_STEP}`,
    reference: `After ${reference.replace(/^After /, '')}`,
  };
}
