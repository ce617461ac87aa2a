// The mean prediction of a model with a link, and intervals that stay within the outcome's range.
import { dot } from '@compute/numerics/linalg/matrix';
import type { Link, LinkFunction } from '../marginal-effects/link';
import type { MeanPredictor } from './identity-link';

export function throughLink(link: Link, coefficients: Float64Array): MeanPredictor {
  return (columnsAt) => {
    const move = link.moveTo(columnsAt);
    if (!link.reachesTerms(move))
      return { reason: 'No term of the model changes with it. Choose another variable.' };
    const found = link.meanOf(link.meansAfter(move), 'A term is undefined at some of the values.');
    if ('reason' in found) return found;
    const { estimate, gradient } = found;
    return { offset: estimate - (gradient ? dot(gradient, coefficients) : 0), gradient };
  };
}

/** An end of a mean's symmetric interval, found instead on the scale of the index and turned back. */
export function endWithinRange(family: LinkFunction, mean: number, end: number): number | null {
  const index = family.link(mean);
  const turned = family.mean(index + (end - mean) / family.slope(index));
  return Number.isFinite(turned) ? turned : null;
}
