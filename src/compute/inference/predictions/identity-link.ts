// The mean prediction of a model whose outcome is linear in its coefficients.
import type { Regressor } from '@compute/model/design/regressors';
import { rawColumn } from '@compute/regression/columns';
import { briefList } from '@shared/wording';
import type { LinearEstimates } from '../report';
import type { ColumnsAt } from './scenario';

/** A mean prediction as offset + gradient'β, to first order, or the reason that there is none. One without a gradient has no standard error. */
export type Linearised = { offset: number; gradient?: Float64Array } | { reason: string };

/** What a link must provide. */
export type MeanPredictor = (columnsAt: ColumnsAt) => Linearised;

/**
 * Without fixed effects the mean prediction is x̄(v)'β. With them it is ȳ + (x̄(v) − x̄)'β, since the effects average
 * to ȳ − x̄'β. The variance of ȳ is then left out.
 */
export function identityLink({ design, regressors, kept }: LinearEstimates): MeanPredictor {
  const { rows, weights, effects } = design.sample;
  const total = weights?.reduce((sum, weight) => sum + weight) ?? rows.length;
  const meanOf = (values: Float64Array) =>
    values.reduce((sum, value, i) => sum + (weights?.[i] ?? 1) * (value - values[0]), 0) / total + values[0];
  const observedMean = ({ ingredients }: Regressor) => meanOf(rawColumn(ingredients, rows));
  const observed = new Map([...regressors, ...kept].map((each) => [each.term, each]));
  const means = new Map([...observed].map(([term, regressor]) => [term, observedMean(regressor)]));
  const omitted = regressors.filter(({ term }) => !kept.some((other) => other.term === term));
  const absorbed = effects.length > 0;
  const offset = absorbed ? observedMean(design.outcome) : 0;

  return (columnsAt) => {
    if (absorbed && !design.hasConstant)
      return { reason: 'With absorbed slopes, it needs an intercept or a fixed effect.' };
    const [before, after] = [
      ({ term }: Regressor) => means.get(term) ?? NaN,
      (regressor: Regressor) => {
        const column = columnsAt(regressor);
        return column ? meanOf(column) : (means.get(regressor.term) ?? NaN);
      },
    ];
    const gradient = Float64Array.from(kept, (each) => after(each) - (absorbed ? before(each) : 0));
    if (!gradient.every(Number.isFinite)) return { reason: 'A term is undefined at some of the values.' };
    const needed = omitted.filter((each) => after(each) !== before(each)).map(({ term }) => term);
    return needed.length > 0
      ? { reason: `It needs the omitted ${briefList(needed)}.` }
      : { offset, gradient };
  };
}
