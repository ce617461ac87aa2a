// Rewrites a model with an `eventStudy` key as the ordinary model that it stands for.
import { findColumn } from '@compute/data/columns';
import { evaluateExpression } from '@compute/data/expression/evaluate';
import { quoteName } from '@compute/data/expression/print';
import { parseFormula } from '@compute/model/formula/parse';
import { printFormula } from '@compute/model/formula/print';
import type { Term } from '@compute/model/formula/types';
import { range } from '@compute/numerics/linalg/matrix';
import type { Column, Dataset } from '@shared/data';
import { UserError } from '@shared/errors';
import { MAX_LEVELS } from '@shared/limits';
import type { ModelSpec } from '@shared/model';
import { trueMinus } from '@shared/numbers';
import { variablesUsedBy } from '../framework/dependencies';
import { forFix } from '../framework/switching';
import { isLinear } from './least-squares';
import {
  DEFAULT_REFERENCE,
  eventStudyFault,
  METHOD_NAMES,
  robustMethodOf,
  timingOf,
  type EventStudyModel,
  type EventStudySpec,
} from './options';
import { expressionsOf, sampleConditionOf } from './sample';
import { adaptStudy } from './switching';
import { requireLasting } from './timing';

/** A pooled end stands for the periods beyond it too, and a table must say so. */
export function periodLabels({ window: [first, last], pool = true }: EventStudySpec): Record<string, string> {
  const name = (period: number): string => trueMinus(String(period));
  const leads = range(Math.max(first, -MAX_LEVELS), 0).map((period) => [period, name(period)] as const);
  return {
    ...Object.fromEntries(leads),
    ...(pool && { [first]: `${name(first)} or less`, [last]: `${name(last)} or more` }),
  };
}

/** Periods since treatment, held within the window. Never-treated units stay in the reference period. */
function eventTime(dataset: Dataset, study: EventStudySpec, name: string): Column {
  const { window, reference = DEFAULT_REFERENCE } = study;
  const { isNever, elapsed } = expressionsOf(study);
  // A row with no time is dropped by the time effect, and so counted under a variable that the user knows.
  const untimed = `isna(${quoteName(study.time)})`;
  const expression = `ifelse(${isNever} | ${untimed}, ${reference}, clamp(${elapsed}, ${window.join(', ')}))`;
  const { values } = evaluateExpression(expression, dataset);
  if (values.some((value) => Math.abs(value % 1) > 0)) {
    throw new UserError(
      'event-study',
      `${elapsed} is not always a whole number. Number the periods 1, 2, 3… in both variables.`,
    );
  }
  return { name, type: 'number', label: 'Event time', values, valueLabels: periodLabels(study) };
}

function requireUsable(dataset: Dataset, study: EventStudySpec): void {
  const fault = eventStudyFault(study);
  if (fault) throw new UserError('event-study', fault);
  for (const name of [study.time, timingOf(study)]) {
    const { type } = findColumn(dataset, name);
    if (type === 'number') continue;
    throw new UserError(
      'event-study',
      `${name} is ${type === 'date' ? 'a date' : 'text'}, but an event study counts periods. Compute a variable that numbers them, such as year(date) or 12*year(date) + month(date).`,
    );
  }
  requireLasting(dataset, study);
}

function requireSuitableEstimator(model: EventStudyModel): void {
  const method = robustMethodOf(model.eventStudy);
  if (!method || isLinear(model)) return;
  const changes = forFix(adaptStudy(model)?.changes ?? {});
  throw new UserError(
    'unsupported',
    `The method “${METHOD_NAMES[method]}” is for least squares only. Use two-way fixed effects, or choose least squares.`,
    { fix: { kind: 'change-model', label: 'Use two-way fixed effects', changes } },
  );
}

/** The event term comes first in the formula. A model that is no event study is returned as it is. */
export function expandEventStudy(
  dataset: Dataset,
  model: EventStudyModel,
): { dataset: Dataset; spec: ModelSpec } {
  const { eventStudy: study, ...spec } = model;
  if (!study) return { dataset, spec };
  requireSuitableEstimator(model);
  requireUsable(dataset, study);
  const names = dataset.columns.map(({ name }) => name);
  const taken = new Set([...variablesUsedBy(model, names), dataset.panel?.unit, dataset.panel?.time]);
  let name = 'event';
  while (taken.has(name)) name += '_time';

  const formula = parseFormula(spec.formula, names);
  const term: Term = [{ kind: 'categorical', expression: name, ref: study.reference ?? DEFAULT_REFERENCE }];
  const lacking = [study.unit, study.time].filter(
    (effect) => !formula.fixedEffects.some((own) => own.length === 1 && own[0] === effect),
  );
  const columns = [
    ...dataset.columns.filter((other) => other.name !== name),
    eventTime(dataset, study, name),
  ];
  return {
    dataset: { ...dataset, columns },
    spec: {
      ...spec,
      sample: sampleConditionOf(model),
      formula: printFormula({
        ...formula,
        terms: [term, ...formula.terms],
        fixedEffects: [...formula.fixedEffects, ...lacking.map((effect) => [effect])],
      }),
    },
  };
}
