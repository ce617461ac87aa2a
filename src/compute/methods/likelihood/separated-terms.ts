// What dropping the separated rows does to the terms.
import type { Regressor } from '@compute/model/design/regressors';
import { dot, rowOf } from '@compute/numerics/linalg/matrix';
import type { Runtime } from '@compute/numerics/runtime';
import { rawColumn } from '@compute/regression/columns';
import { fitTargets } from '@compute/regression/least-squares';
import { INTERCEPT } from '@shared/result';
import type { LikelihoodFit } from './maximum/fit';

/** A dummy that is gone from the design although it has rows has taken the place of a reference that has none. */
export function lostTerms(keptAtFirst: Regressor[], { design, working }: LikelihoodFit): string[] {
  const isIn = (regressors: Regressor[], { term }: Regressor) =>
    regressors.some((each) => each.term === term);
  const isReference = (regressor: Regressor): boolean =>
    !isIn(design.regressors, regressor) && rawColumn(regressor.ingredients, design.sample.rows).some(Boolean);
  const lost = keptAtFirst.filter((regressor) => !isIn(working.fit.kept, regressor));
  return [
    ...new Set(lost.map((each) => (isReference(each) ? `the first level of ${each.source}` : each.term))),
  ];
}

/**
 * The kept terms that a lost one is a sum of, on the rows that are left. Their own coefficients were infinite too, and
 * what is reported for them includes the lost term's effect.
 */
export async function entangledTerms(
  lost: string[],
  { working }: LikelihoodFit,
  runtime: Runtime,
): Promise<string[]> {
  const omitted = working.design.regressors.filter(({ term }) => lost.includes(term));
  if (omitted.length === 0) return [];
  const fits = await fitTargets(working.design, omitted, runtime);
  const involved = fits.flatMap(({ kept, coefficients, toCoefficients, squares, outcomeMean }) =>
    kept.filter((_, j) => {
      // β_j² / Q_jj is the sum of squares that this term alone accounts for.
      const own = coefficients[j] ** 2 / dot(rowOf(toCoefficients, j), rowOf(toCoefficients, j));
      // A lost term that is now constant moves into the intercept alone.
      return squares.total > 0
        ? own > 1e-10 * squares.total
        : kept[j].term === INTERCEPT && outcomeMean !== 0;
    }),
  );
  return [...new Set(involved.map(({ term }) => term))];
}
