// Average predictions: every row of the sample is given the same values of one or two variables, and keeps its others.
import { findColumn } from '@compute/data/columns';
import type { Design } from '@compute/model/design/design';
import type { Matrix } from '@compute/numerics/linalg/matrix';
import { UserError, type Problem } from '@shared/errors';
import type { PredictedRow, Prediction, PredictionSpec } from '@shared/predictions';
import type { Estimate } from '@shared/result';
import { briefList } from '@shared/wording';
import { simultaneousBand } from '../bands';
import { noEstimate } from '../estimates';
import { tiedVariables } from '../marginal-effects/changes';
import type { Link } from '../marginal-effects/link';
import { isCategorical, valuesAcross, valuesOfLines } from './grid';
import type { MeanPredictor } from './identity-link';
import { Scenarios } from './scenario';
import { endWithinRange } from './through-link';

/** A row with an offset and no contrast is known exactly, unless the prediction's intervals cover nothing. */
type PlannedRow = Pick<PredictedRow, 'term' | 'group' | 'at' | 'reason'> & {
  offset?: number;
  contrast?: Float64Array;
};

export interface PredictionPlan {
  outline: Omit<Prediction, 'rows' | 'critical'>;
  rows: PlannedRow[];
  warnings: Problem[];
  link?: Link;
}

const WITHIN_RANGE =
  'The intervals are found on the scale of the index, so they stay within the outcome’s range.';

function relatedTo(design: Design, name: string): string[] {
  try {
    return tiedVariables(design, [name]);
  } catch (error) {
    throw error instanceof UserError
      ? new UserError(error.code, `${name} cannot be set. ${error.message}`)
      : error;
  }
}

function planRows(design: Design, { variable, by, at }: PredictionSpec, predict: MeanPredictor, link?: Link) {
  if (by === variable)
    throw new UserError('invalid', 'The two variables are the same. Choose another for the lines.');
  const names = by ? [variable, by] : [variable];
  const columns = names.map((name) => findColumn(design.dataset, name));
  const related = names.flatMap((name) => relatedTo(design, name)).filter((name) => !names.includes(name));
  const scenarios = new Scenarios(design, columns);
  const categorical = isCategorical(design, columns[0]);
  const across = valuesAcross(design, columns[0], at);
  const rows = (by ? valuesOfLines(design, columns[1]) : [null]).flatMap((line) =>
    across.map(({ name, value }, place): PlannedRow => {
      const row = { term: name, group: line?.name ?? null, at: categorical ? place : value };
      const found = predict(scenarios.at(line ? [value, line.value] : [value]));
      if ('reason' in found) return { ...row, ...found };
      return {
        ...row,
        offset: found.offset,
        ...(found.gradient?.some(Boolean) && { contrast: found.gradient }),
      };
    }),
  );
  if (!link && !rows.some(({ contrast, reason }) => contrast ?? reason))
    throw new UserError(
      'no-prediction',
      'No estimated term of the model changes with it. Choose another variable.',
    );
  const { label, type } = columns[0];
  const axis: Prediction['axis'] = categorical || type === 'text' ? 'category' : type;
  return {
    rows,
    label: label || variable,
    axis,
    heldFixed: [...new Set([...related, ...scenarios.heldFixed])],
  };
}

/** A request that cannot be met does not fail the model: it gets one row, which gives the reason. */
export function planPrediction(
  design: Design,
  request: PredictionSpec,
  predict: MeanPredictor,
  link?: Link,
): PredictionPlan {
  const { variable, by } = request;
  let planned: ReturnType<typeof planRows>;
  try {
    planned = planRows(design, request, predict, link);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const rows = [{ term: variable, group: null, at: 0, reason: error.message }];
    planned = { rows, label: variable, axis: 'category', heldFixed: [] };
  }
  const { rows, heldFixed, ...names } = planned;
  const extent = rows.every(({ reason }) => reason) ? 'have no estimates' : 'lack some estimates';
  const cautions = [...new Set(rows.flatMap(({ reason }) => (reason ? `${extent}. ${reason}` : [])))];
  if (heldFixed.length > 0)
    cautions.push(
      `keep the observed values of the related ${briefList(heldFixed)}. Any part of the effect that works through ${briefList(heldFixed)} is not counted.`,
    );
  const absorbs = design.sample.effects.length > 0;
  const covers = link?.noVariance ? 'nothing' : absorbs ? 'difference-from-mean' : 'prediction';
  const notes = link && [...(link.noVariance ? [] : [WITHIN_RANGE]), ...link.notes];
  return {
    outline: { variable, ...(by && { by }), ...names, covers, ...(notes && { notes }) },
    rows,
    link,
    warnings: cautions.map((text) => ({
      code: 'prediction',
      message: `The predictions over ${variable} ${text}`,
    })),
  };
}

/** `estimates` and `covariance` are those of the plan's rows that have a contrast. */
export function describePrediction(
  { outline, rows, link }: PredictionPlan,
  estimates: Estimate[],
  covariance: Matrix,
  level: number,
): Prediction {
  const { critical, intervals } = simultaneousBand('', estimates, covariance, level);
  let next = 0;
  const described = rows.map(({ contrast, offset, ...row }): PredictedRow => {
    const exact = {
      ...noEstimate(row.term),
      ...(offset !== undefined && { estimate: 0, ...(!link?.noVariance && { se: 0, lower: 0, upper: 0 }) }),
    };
    const { estimate, se, df, scale, lower, upper } = contrast ? estimates[next] : exact;
    const joint = contrast ? intervals[next++] : exact;
    const moved = (value: number | null) => (value === null ? null : value + (offset ?? 0));
    const end = (value: number | null) => {
      const [mean, plain] = [moved(estimate), moved(value)];
      return link && mean !== null && plain !== null ? endWithinRange(link.family, mean, plain) : plain;
    };
    const simultaneous = { lower: end(joint.lower), upper: end(joint.upper) };
    return {
      ...row,
      estimate: moved(estimate),
      se,
      df,
      scale,
      lower: end(lower),
      upper: end(upper),
      simultaneous,
    };
  });
  return { ...outline, rows: described, critical };
}
