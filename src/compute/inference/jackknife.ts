import { columnProducts } from '../linalg/columns';
import type { VarianceMethod } from './context';

const PLAIN_T = {
  code: 'approximate-df',
  message:
    'The fixed effects that cross the clusters have too many levels for Hansen’s degrees of freedom, so tests and intervals use t(G − 1) with no scale. The standard errors are exact.',
};

/** Σ_g (β̃₋g − β̂)(β̃₋g − β̂)', with Hansen's adjusted t. */
export const jackknife: VarianceMethod = async (context, contrasts) => {
  const { shifts, losses, adjustments } = await context.refits(contrasts);
  const meat = await columnProducts(shifts, context.runtime);
  return adjustments
    ? { meat, reference: adjustments }
    : { meat, reference: losses.length - 1, warnings: [PLAIN_T] };
};
