// The static two-way regression that goes with an event study: one indicator of treatment in place of its dummies.
import { findColumn, freeName, numberColumn } from '@compute/data/columns';
import { parseFormula } from '@compute/model/formula/parse';
import { printFormula } from '@compute/model/formula/print';
import type { Dataset } from '@shared/data';
import { UserError } from '@shared/errors';
import type { ModelSpec } from '@shared/model';
import { isLeastSquares } from './least-squares';
import type { EventStudyModel, EventStudySpec } from './options';
import { firstPeriods } from './timing';

/** `subject` is what needs the event study. */
export function leastSquaresStudyOf(model: EventStudyModel, subject: string): EventStudySpec {
  if (model.eventStudy && isLeastSquares(model)) return model.eventStudy;
  throw new UserError(
    'unsupported',
    `${subject} needs an event study by least squares, without instruments. Make the model one, or remove this study.`,
  );
}

function indicator(dataset: Dataset, study: EventStudySpec): Float64Array {
  if (study.treatment !== undefined) return findColumn(dataset, study.treatment).values;
  const time = findColumn(dataset, study.time).values;
  return firstPeriods(dataset, study).map((first, row) => Number(time[row] >= first));
}

/**
 * It needs no event time, so it keeps the rows beyond the window and the units that are treated throughout. The
 * indicator is its first term. A `bare` model has no controls, further fixed effects or slopes, and `lost` names those.
 */
export function staticModel(data: Dataset, model: ModelSpec, study: EventStudySpec, bare = false) {
  const term = freeName(data, 'treated');
  const formula = parseFormula(
    model.formula,
    data.columns.map(({ name }) => name),
  );
  const both = [study.unit, study.time];
  const further = formula.fixedEffects.filter((effect) => effect.length > 1 || !both.includes(effect[0]));
  const { cluster, weights, sample, level, se } = model;
  const spec: ModelSpec = {
    ...{ cluster, weights, sample, level, se, crossValidate: false },
    formula: printFormula({
      ...formula,
      terms: [[{ kind: 'variable', name: term }], ...(bare ? [] : formula.terms)],
      slopes: bare ? [] : formula.slopes,
      fixedEffects: [...both.map((name) => [name]), ...(bare ? [] : further)],
    }),
  };
  const lost = [
    ...(bare && formula.terms.length > 0 ? ['controls'] : []),
    ...(bare && further.length > 0 ? ['further fixed effects'] : []),
    ...(bare && formula.slopes ? ['varying slopes'] : []),
  ];
  const dataset = { ...data, columns: [...data.columns, numberColumn(term, indicator(data, study))] };
  return { dataset, spec, lost, outcome: formula.outcome ?? '' };
}
