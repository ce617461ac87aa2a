// Rate and odds ratios. They are a way to show a result, which is always stored on the scale of its index.
import type { IntervalData } from '@shared/charts/interval-chart';
import { percent } from '@shared/print-estimate';
import { neutralOf, type Estimate, type ModelResult } from '@shared/result';
import { linkOf } from './reading';

const exp = (value: number | null): number | null => (value === null ? null : Math.exp(value));

const withRatioEnds = <Row extends Pick<Estimate, 'lower' | 'upper'>>(row: Row): Row => ({
  ...row,
  lower: exp(row.lower),
  upper: exp(row.upper),
});

/** The standard error is the delta method's, exp(b) × se. The test is still that of b = 0. */
function asRatio<Row extends Estimate>(row: Row): Row {
  const estimate = exp(row.estimate);
  const se = estimate === null || row.se === null ? null : estimate * row.se;
  return { ...withRatioEnds(row), estimate, se };
}

/** The result as it is shown: in ratios if they are wanted and its method has them. */
export function inRatios<Result extends ModelResult>(result: Result, wanted?: boolean): Result {
  const ratio = wanted && linkOf(result)?.ratio;
  if (!ratio) return result;
  return {
    ...result,
    ratio,
    coefficients: result.coefficients.map(asRatio),
    combinations: result.combinations.map(asRatio),
    bands: result.bands.map((band) => ({ ...band, intervals: band.intervals.map(withRatioEnds) })),
  };
}

/** The axis of a plot of the result's coefficients. */
export const coefficientAxis = (result: ModelResult): Pick<IntervalData, 'axisName' | 'neutral'> => ({
  axisName: `${result.ratio ?? 'Estimate'} and ${percent(result.level)} interval`,
  neutral: neutralOf(result),
});
