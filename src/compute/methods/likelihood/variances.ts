import type { VarianceMethod } from '@compute/inference/context';
import { VARIANCES } from '@compute/inference/variances/index';
import { identity, scaled } from '@compute/numerics/linalg/matrix';
import { outcomeMean, type Observed } from './maximum/observed';
import type { SeKind } from '@shared/se-kinds';

/** Every kind is that of the working regression, but `iid`: Q itself, with the weights scaled to a mean of one. */
export function varianceOf(kind: SeKind, observed: Observed): VarianceMethod {
  if (kind !== 'iid') return VARIANCES[kind];
  return ({ fit }) => ({
    meat: scaled(identity(fit.basis.length), outcomeMean(observed).weight / observed.outcome.length),
    reference: Infinity,
    assumes: 'iid',
  });
}
