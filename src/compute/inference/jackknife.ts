import { columnProducts } from '../linalg/columns';
import { scaled } from '../linalg/matrix';
import type { FitContext, Variance, VarianceMethod } from './context';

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

/** The same sum, with t(G − 1). */
export async function plainJackknife(context: FitContext): Promise<Variance & { reference: number }> {
  const { shifts, losses } = await context.refits();
  return { meat: await columnProducts(shifts, context.runtime), reference: losses.length - 1 };
}

/** The jackknife × (G − 1)/G. */
export const cr3: VarianceMethod = async (context) => {
  const { meat, reference } = await plainJackknife(context);
  return { meat: scaled(meat, reference / (reference + 1)), reference };
};
