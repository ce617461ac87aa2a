// A leverage from random projections. A random vector is split into its fit and its residual, whose squares at a row
// have the means P and M. Where P + M is known, their ratio settles both, and keeps them between zero and that sum.

/** The means, over the projections, of the squared fit p, the squared residual m, and two of their products. */
export interface ProjectionMoments {
  p: number;
  m: number;
  pm: number;
  mm: number;
}

/**
 * P / M, less the bias that the noise in M gives a ratio, to second order. So (1 + this) / (P + M) is nearly unbiased
 * for 1 / M, which is what a leave-out residual is multiplied by.
 */
export function leverageOdds({ p, m, pm, mm }: ProjectionMoments, projections: number): number {
  return Math.max(0, p / m - ((p * mm) / m - pm) / (m * m * projections));
}

/** The variance of those odds, to first order. `pp` is the mean of the squared fit's square. */
export function oddsVariance(
  { p, m, pp, pm, mm }: ProjectionMoments & { pp: number },
  projections: number,
): number {
  const odds = p / m;
  return (pp - 2 * odds * pm + odds * odds * mm) / (m * m * projections);
}
