import {
  agreeingSets,
  ASPECTS,
  differencesBetween,
  hasDeviance,
} from '@compute/inference/cross-validation/comparable';
import { OVERFLOW, validationNotes } from '@compute/inference/cross-validation/cross-validate';
import { methodsIn, whyNot } from '@compute/methods/framework/lookup';
import type { ComparableGroup, Comparison } from '@shared/comparison';
import type { ModelSpec } from '@shared/model';
import { ccvLabel, type Estimation, type ModelResult } from '@shared/result';
import { adviseOnSample } from './common-sample';

export interface ComparisonEntry {
  id: string;
  spec: ModelSpec;
  estimation: Estimation;
}

interface Candidate {
  id: string;
  spec: ModelSpec;
  result: ModelResult;
  ccv: number;
  losses?: Float64Array;
}

const resultOf = (candidate: Candidate) => candidate.result;

const estimatorName = (result: ModelResult): string => methodsIn(result)[0].words.label;

const largestFirst = <Item>(sets: Item[][]) => sets.toSorted((a, b) => b.length - a.length);

/** Two ways of writing one model give criteria that differ by rounding alone. */
export function isTie(a: number, b: number): boolean {
  return Math.abs(a - b) <= 1e-10 * Math.abs(a);
}

/**
 * The standard error of a difference in CCV, Σ d_g, where d_g is the difference in cluster g's loss. For G independent
 * clusters it is √(G · s²), with s² the variance of the d_g.
 */
export function differenceSe(losses?: Float64Array, bestLosses?: Float64Array): number | null {
  if (!losses || losses.length !== bestLosses?.length || losses.length < 2) return null;
  const clusters = losses.length;
  const differences = losses.map((loss, cluster) => loss - bestLosses[cluster]);
  const mean = differences.reduce((sum, difference) => sum + difference, 0) / clusters;
  const squares = differences.reduce((sum, difference) => sum + (difference - mean) ** 2, 0);
  return Number.isFinite(squares * clusters) ? Math.sqrt((squares * clusters) / (clusters - 1)) : null;
}

/** Null unless every model has a CV, since one that lacks it might have been the best. */
function bestByCv(candidates: Candidate[]): string | null {
  const values = candidates.flatMap(({ result }) => result.fit.cv ?? []);
  if (values.length < candidates.length) return null;
  const lowest = Math.min(...values);
  return candidates[values.findIndex((value) => isTie(value, lowest))].id;
}

function rank(candidates: Candidate[]): ComparableGroup {
  const ranked = candidates.toSorted((a, b) => (isTie(a.ccv, b.ccv) ? 0 : a.ccv - b.ccv));
  const [best] = ranked;
  const approximation = ranked.flatMap(({ result }) => validationNotes(result)).at(0)?.message;
  return {
    label: ccvLabel(best.result),
    ...(hasDeviance(best.result) && { deviance: true }),
    models: ranked.map(({ id, result, ccv, losses }) => ({
      id,
      name: result.name,
      n: result.n,
      parameters: result.coefficients.filter((coefficient) => !coefficient.omitted).length,
      cv: result.fit.cv,
      ...(result.fit.cvProjections && { cvProjections: result.fit.cvProjections }),
      ccv,
      difference: isTie(ccv, best.ccv) ? 0 : ccv - best.ccv,
      differenceSe: id === best.id ? null : differenceSe(losses, best.losses),
    })),
    bestByCv: bestByCv(ranked),
    ...(approximation && { approximation }),
  };
}

function whyUnranked({ clusterBy, warnings }: ModelResult, spec: ModelSpec): string {
  const reason = whyNot(spec, ['cross-validation'], 'CCV');
  if (reason) return reason;
  if (clusterBy.length > 1)
    return 'CCV leaves out one cluster at a time, so it needs a single cluster variable.';
  if (warnings.some(({ code }) => code === OVERFLOW.code)) return OVERFLOW.message;
  if (clusterBy.length === 0) return 'This model has no CCV. Choose a cluster variable to rank it.';
  return 'This model has no CCV. Turn on cross-validation to rank it.';
}

/** Advice for the largest set of models that differ only in their rows, and that a common sample makes comparable. */
function reconcileRows(candidates: Candidate[]) {
  const otherAspects = ASPECTS.filter((aspect) => aspect !== 'rows');
  const advice = largestFirst(agreeingSets(candidates, resultOf, otherAspects))
    .filter((family) => agreeingSets(family, resultOf).length > 1)
    .map((family) => ({ modelIds: family.map(({ id }) => id), ...adviseOnSample(family) }));
  return advice.find(({ sample }) => sample) ?? advice.at(0);
}

/** Ranks models by CCV within each set of comparable ones, and says what keeps the sets apart. */
export function compareModels(entries: ComparisonEntry[]): Comparison {
  const candidates: Candidate[] = [];
  const unranked: Comparison['unranked'] = [];
  for (const { id, spec, estimation } of entries) {
    const { result, details } = estimation;
    if (result.fit.ccv === null) unranked.push({ id, name: result.name, reason: whyUnranked(result, spec) });
    else candidates.push({ id, spec, result, ccv: result.fit.ccv, losses: details.clusterLosses });
  }
  const advice = reconcileRows(candidates);
  return {
    groups: largestFirst(agreeingSets(candidates, resultOf)).map(rank),
    differences: differencesBetween(candidates.map(resultOf), estimatorName).map(({ aspect, message }) => ({
      aspect,
      message: aspect === 'rows' && advice?.remark ? `${message} ${advice.remark}` : message,
    })),
    unranked,
    ...(advice?.sample && { commonSample: { modelIds: advice.modelIds, sample: advice.sample } }),
  };
}

/** The id of the model with the lowest CCV, if every model was ranked against every other. */
export function bestModel({ groups, unranked }: Comparison): string | null {
  return groups.length === 1 && unranked.length === 0 ? groups[0].models[0].id : null;
}
