// An average marginal effect is a contrast: each coefficient weighted by the mean change in its column. Through a
// link it has an estimate of its own, and the contrast is its gradient.
import { evaluateExpression } from '@compute/data/expression/evaluate';
import { expressionFor } from '@compute/data/expression/print';
import type { Regressor } from '@compute/model/design/regressors';
import type { Matrix } from '@compute/numerics/linalg/matrix';
import { rawColumn } from '@compute/regression/columns';
import { UserError, type Problem } from '@shared/errors';
import type { EffectRow, MarginalEffect, MarginalEffectSpec } from '@shared/marginal-effects';
import type { ModelSpec } from '@shared/model';
import type { Estimate } from '@shared/result';
import { briefList } from '@shared/wording';
import { simultaneousBand } from '../bands';
import { noEstimate } from '../estimates';
import type { LinearEstimates } from '../report';
import { changesOf, type Change } from './changes';
import { levelsOf } from './levels';
import type { Link, RowFigures } from './link';
import { linkedChangesOf } from './linked-changes';

type PlannedRow = Pick<EffectRow, 'term' | 'group' | 'n' | 'reason'> & {
  contrast?: Float64Array;
  estimate?: number;
};
type Group = { name: string | null; places: number[] };

export interface EffectPlan {
  request: MarginalEffectSpec;
  rows: PlannedRow[];
  warnings: Problem[];
  notes: string[];
}

const ON_OUTCOME =
  'Marginal effects are averages on the scale of the outcome: a difference for a dummy or a category, and otherwise a derivative.';
const UNDEFINED = 'The derivative is undefined in some rows.';
const NO_EFFECT = 'The model gives it no effect in these rows.';

function meanOver(values: Float64Array, places: number[], weights: Float64Array | null): number {
  let [total, weight] = [0, 0];
  for (const i of places) {
    total += (weights?.[i] ?? 1) * values[i];
    weight += weights?.[i] ?? 1;
  }
  return total / weight;
}

function planRows(
  { design, regressors, kept }: LinearEstimates,
  change: Change,
  groups: Group[],
): PlannedRow[] {
  const means = new Map(
    regressors.map((regressor) => {
      const values = change.of(regressor);
      return [
        regressor.term,
        groups.map(({ places }) => (values ? meanOver(values, places, design.sample.weights) : 0)),
      ];
    }),
  );
  // An omitted copy of a kept column that also changes as it does is counted in that column's coefficient.
  const isCopy = (omitted: Regressor, of: Regressor): boolean => {
    if (means.get(omitted.term)!.some((mean, g) => mean !== means.get(of.term)![g])) return false;
    const [a, b] = [omitted, of].map(({ ingredients }) => rawColumn(ingredients, design.sample.rows));
    return a.every((value, i) => value === b[i]);
  };
  const lacking = regressors
    .filter((each) => means.get(each.term)!.some((mean) => mean !== 0))
    .filter(
      (each) => !kept.some(({ term }) => term === each.term) && !kept.some((other) => isCopy(each, other)),
    )
    .map(({ term }) => term);
  return groups.map(({ name, places }, g) => {
    const row = { term: change.term, group: name, n: places.length };
    const contrast = Float64Array.from(kept, ({ term }) => means.get(term)![g]);
    const omitted = lacking.filter((term) => means.get(term)![g] !== 0);
    if (omitted.length > 0) return { ...row, reason: `It needs the omitted ${briefList(omitted)}.` };
    if (!contrast.every(Number.isFinite)) return { ...row, reason: UNDEFINED };
    if (!contrast.some(Boolean)) return { ...row, reason: NO_EFFECT };
    return { ...row, contrast };
  });
}

function planLinkedRows(link: Link, term: string, figures: RowFigures, groups: Group[]): PlannedRow[] {
  return groups.map(({ name, places }) => {
    const row = { term, group: name, n: places.length };
    const found = link.meanOf(figures, 'A term or its derivative is undefined in some rows.', places);
    if ('reason' in found) return { ...row, ...found };
    const { estimate, gradient } = found;
    if (estimate === 0 && !gradient?.some(Boolean)) return { ...row, reason: NO_EFFECT };
    return { ...row, estimate, ...(gradient && { contrast: gradient }) };
  });
}

function planChanges(model: LinearEstimates, variable: string) {
  const { link } = model;
  if (!link) {
    const { changes, heldFixed } = changesOf(model.design, variable);
    return {
      heldFixed,
      rowsIn: (groups: Group[]) => changes.flatMap((change) => planRows(model, change, groups)),
    };
  }
  const { changes, heldFixed } = linkedChangesOf(link, variable);
  const rowsIn = (groups: Group[]) =>
    changes.flatMap(({ term, figures }) => planLinkedRows(link, term, figures(), groups));
  return { heldFixed, rowsIn };
}

/** A request that cannot be met does not fail the model: it gets one row, which gives the reason. */
function planEffect(model: LinearEstimates, request: MarginalEffectSpec): EffectPlan {
  const { variable, by } = request;
  const { dataset, sample } = model.design;
  const n = sample.rows.length;
  const cautions: string[] = [];
  let rows: PlannedRow[];
  try {
    const { rowsIn, heldFixed } = planChanges(model, variable);
    const names = dataset.columns.map(({ name }) => name);
    const levels = by ? levelsOf(evaluateExpression(expressionFor(by, names), dataset), sample.rows) : [];
    const groups = [{ name: null, places: [...sample.rows.keys()] }, ...levels];
    rows = rowsIn(groups);
    const unplaced = levels.reduce((left, { places }) => left - places.length, n);
    if (heldFixed.length > 0)
      cautions.push(
        `holds ${briefList(heldFixed)} fixed, although they are related. Any part of the effect that works through ${briefList(heldFixed)} is not counted.`,
      );
    if (by && unplaced > 0)
      cautions.push(`has ${unplaced} of its rows in no subgroup, since ${by} is missing.`);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    rows = [{ term: variable, group: null, n, reason: error.message }];
  }
  const reasons = new Set(rows.flatMap(({ reason }) => reason ?? []));
  const hasFigures = rows.some(({ reason }) => !reason);
  const extent = hasFigures ? 'lacks some estimates' : 'has no estimate';
  cautions.push(...[...reasons].map((reason) => `${extent}. ${reason}`));
  const warnings = cautions.map((caution) => ({
    code: 'marginal-effect',
    message: `The marginal effect of ${variable} ${caution}`,
  }));
  return {
    request,
    rows,
    warnings,
    notes: hasFigures && model.link ? [ON_OUTCOME, ...model.link.notes] : [],
  };
}

export const planEffects = (spec: ModelSpec, model: LinearEstimates): EffectPlan[] =>
  (spec.marginalEffects ?? []).map((request) => planEffect(model, request));

/** `estimates` and `covariance` are those of the plan's rows that have a contrast. */
export function describeEffect(
  { request, rows, notes }: EffectPlan,
  estimates: Estimate[],
  covariance: Matrix,
  level: number,
): MarginalEffect {
  const { critical, intervals } = simultaneousBand('', estimates, covariance, level);
  let next = 0;
  const described = rows.map(({ contrast, ...row }) => {
    const estimate = contrast ? estimates[next] : noEstimate(row.term);
    const { lower, upper } = contrast ? intervals[next++] : estimate;
    return { ...estimate, ...row, simultaneous: { lower, upper } };
  });
  return { ...request, rows: described, critical, ...(notes.length > 0 && { notes }) };
}
