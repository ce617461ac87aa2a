import type { Regressor } from '@compute/model/design/regressors';
import { criticalValue, twoSidedP, type Reference } from '@compute/numerics/distributions';
import type { Coefficient, Estimate } from '@shared/result';

const NO_INFERENCE = { se: null, statistic: null, df: null, scale: null, p: null, lower: null, upper: null };

/** The interval is estimate ± t_df · se / scale. A variance that is not positive gives the estimate alone. */
export function describeEstimate(
  term: string,
  estimate: number,
  variance: number,
  { df, scale }: Reference,
  level: number,
): Estimate {
  if (!(variance > 0 && df > 0 && scale > 0)) return { term, estimate, ...NO_INFERENCE };
  const se = Math.sqrt(variance);
  const statistic = (scale * estimate) / se;
  const margin = (criticalValue(level, df) * se) / scale;
  return {
    term,
    estimate,
    se,
    statistic,
    df: df === Infinity ? null : df,
    scale,
    p: twoSidedP(statistic, df),
    lower: estimate - margin,
    upper: estimate + margin,
  };
}

export const noEstimate = (term: string): Estimate => ({ term, estimate: null, ...NO_INFERENCE });

/** A row for every regressor, given an estimate for each of those that are kept. */
export function coefficientRows(
  regressors: Regressor[],
  kept: Regressor[],
  estimates: Estimate[],
): Coefficient[] {
  const found = new Map(kept.map((regressor, index) => [regressor, estimates[index]]));
  return regressors.map((regressor) => {
    const { term, label, source } = regressor;
    return {
      ...(found.get(regressor) ?? noEstimate(term)),
      label,
      source,
      omitted: !found.has(regressor),
    };
  });
}
