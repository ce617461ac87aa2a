import { parseExpression } from '@compute/data/expression/parse';
import { printExpression } from '@compute/data/expression/print';
import { absorbNestedFactors, asNestedEffect } from '@compute/inference/cross-validation/nested-factors';
import { designFor } from '@compute/methods/framework/design';
import { offers, whyNot } from '@compute/methods/framework/lookup';
import type { Design } from '@compute/model/design/design';
import { evaluatorFor, type Evaluator } from '@compute/model/design/regressors';
import { parseFormula } from '@compute/model/formula/parse';
import { expressionOf, printTerm } from '@compute/model/formula/print';
import type { Term } from '@compute/model/formula/types';
import type { Sample } from '@compute/model/sample/sample';
import { sum } from '@compute/numerics/linalg/matrix';
import type { Runtime } from '@compute/numerics/runtime';
import { prepareClusterInverse } from '@compute/regression/fixed-effects/cluster-inverse';
import { effectLeverages } from '@compute/regression/fixed-effects/leverages';
import {
  projectionsAreCheap,
  projectLeverages,
  PROJECTIONS,
} from '@compute/regression/fixed-effects/projected/leverages';
import { convergenceWarnings } from '@compute/regression/warnings';
import { approximateCriteria } from '@shared/approximation';
import type { Column, Dataset } from '@shared/data';
import { UserError } from '@shared/errors';
import type { ModelSpec } from '@shared/model';
import { countInWords } from '@shared/wording';
import { differenceSe, isTie } from '../compare/compare';
import { averagingWeights } from './average';
import { clusterLosses, shareProducts, type ClusterProducts } from './errors';
import { search } from './index';
import type { ModelAverage, Search, SearchOptions } from './outcome';
import { leadingColumns } from './partial';
import { planSearch } from './plan';
import { searchByRefitting } from './refitting';
import { validateByRows, validationWork } from './row-validation';
import { Scoreboard, type Candidate } from './scoreboard';
import { buildSpace, fitSubspace, type Space } from './space';

/**
 * `room` is the memory, in doubles, for the clusters' products; the errors may take as much again. `cvWork` is the
 * most arithmetic operations to spend on giving every model a CV.
 */
const LIMITS = { room: 2e7, cvWork: 4e9 };
/** How many models get a CV where that is too costly for all. */
const LEADING = 5;
const DEVIANCES =
  'The criteria are deviances, and each refit without a cluster is one step from that model’s estimate. There is no model average, which is defined for squared errors only.';

function requireSearchable(spec: ModelSpec): void {
  const reason = whyNot(spec, search.needs, 'A search');
  if (reason) throw new UserError('not-searchable', reason);
  if ((spec.cluster?.length ?? 0) > 1)
    throw new UserError(
      'no-ccv',
      'CCV leaves out one cluster at a time. Keep a single cluster variable to search.',
    );
}

/** Models with different nested effects do not predict the same thing. */
function requireComparable(terms: Term[], design: Design): void {
  const own = new Set(design.formula.terms.map(printTerm));
  const nested = terms.find((term) => !own.has(printTerm(term)) && asNestedEffect(term, design));
  if (!nested) return;
  throw new UserError(
    'bad-candidate',
    `Each category of ${printTerm(nested)} lies in one cluster, so CCV cannot compare models with and without it. Put it in the model itself, or leave it out.`,
  );
}

const expressionsIn = (terms: Term[]): string[] => [...new Set(terms.flat().map(expressionOf))];

/** The sample condition that gives all models the same rows: the model's own, and a value for every candidate. */
function commonSample(spec: ModelSpec, { account }: Sample, extra: string[], evaluate: Evaluator) {
  const own = spec.sample?.trim() || null;
  const losing = account.dropped.filter(({ reason }) => reason === 'missing' || reason === 'undefined');
  const needed = extra.filter((text) =>
    losing.some(({ source }) => source === text || source === evaluate(text).name),
  );
  if (needed.length === 0) return { condition: own, note: null };
  // `complete` would accept an infinite value, so such a candidate is multiplied by zero, which makes it missing.
  const hasInfinity = ({ values }: Column) => values.includes(Infinity) || values.includes(-Infinity);
  const complete = `complete(${needed.map((text) => (hasInfinity(evaluate(text)) ? `0 * (${text})` : text)).join(', ')})`;
  return {
    condition: printExpression(parseExpression(own ? `(${own}) & ${complete}` : complete)),
    note: `Every model uses the same rows: those that have ${needed.join(', ')}.`,
  };
}

function averagedCoefficients(ranked: Candidate[], weights: number[]): ModelAverage['coefficients'] {
  const byTerm = new Map<string, ModelAverage['coefficients'][number]>();
  weights.forEach((weight, index) => {
    if (weight === 0) return;
    const { kept, coefficients } = ranked[index];
    kept.forEach(({ term, label }, j) => {
      const row = byTerm.get(term) ?? { term, label, estimate: 0, weight: 0 };
      row.estimate += weight * coefficients[j];
      row.weight += weight;
      byTerm.set(term, row);
    });
  });
  return [...byTerm.values()];
}

/** The standard error of each model's difference from the best, and the average of as many models as fit in memory. */
async function compareErrors(board: Scoreboard, ranked: Candidate[], products: ClusterProducts) {
  const leading: Float64Array[] = [];
  const standardErrors: (number | null)[] = [];
  let best: Float64Array | undefined;
  await board.visit(ranked, (_, errors) => {
    if (leading.length < board.capacity) leading.push(errors);
    const losses = clusterLosses(products, errors);
    standardErrors.push(differenceSe(losses, best));
    best ??= losses;
  });
  return { standardErrors, ...averagingWeights(leading) };
}

/**
 * The CV of the leading models: all of them where that is cheap. Without exact leverages, they have one only if it was
 * `asked` for, or the projections add little to the search.
 */
async function leadingCv(
  space: Space,
  { inverse, fixed }: ClusterProducts,
  ranked: Candidate[],
  budget: number,
  asked: boolean | undefined,
  runtime: Runtime,
): Promise<{ cv: number[]; cvProjections?: number }> {
  const { columns, design } = space;
  const known = inverse.kind === 'dense' ? inverse.projection : undefined;
  const exact = await effectLeverages(design.sample, runtime, known);
  if (!exact && !asked && !projectionsAreCheap(design.sample, columns.length, inverse.work))
    return { cv: [] };
  const inEffects =
    exact ?? (await projectLeverages(design.sample, columns.slice(0, -1), true, runtime)).squared;
  const work = sum(ranked.map((model) => validationWork(columns, model)));
  const cv = await validateByRows(
    { columns, fixed, inEffects },
    work <= budget ? ranked : ranked.slice(0, LEADING),
    runtime,
  );
  return { cv, ...(!exact && { cvProjections: PROJECTIONS }) };
}

function notesOn(ranked: { unidentified: boolean }[], withCv: number, averaged = ranked.length): string[] {
  const unidentified = ranked.filter((candidate) => candidate.unidentified).length;
  return [
    withCv === 0 &&
      'The fixed effects have too many levels for exact leverages, so there is no CV. It is approximated here if the model itself asks for an approximate CV.',
    withCv > 0 &&
      withCv < ranked.length &&
      `CV is slow to compute for so many models and rows, so only the leading ${withCv} have it.`,
    averaged < ranked.length &&
      `With this many clusters, the average is over the leading ${averaged} models.`,
    unidentified > 0 &&
      `In ${countInWords(unidentified, 'model')} (†), leaving out a cluster leaves a coefficient unidentified. That refit takes the smallest coefficients that fit, so the CCV depends on the units of measurement and the reference levels.`,
  ].filter((note) => note !== false);
}

/** Notes each setting that the method ignores, so that the user does not assume it was applied. */
function unusedSettings({ method = 'subsets', most, degree }: SearchOptions): string[] {
  const unused = [
    most !== undefined && (method === 'nested' || method === 'degree') && 'most',
    degree !== undefined && method !== 'degree' && 'degree',
  ];
  return unused.flatMap((key) =>
    key ? `The setting "${key}" plays no part in the method "${method}".` : [],
  );
}

/** Ranks the models that `options` describes by CCV, on the rows that all of them can use, and averages them. */
export async function searchModels(
  dataset: Dataset,
  spec: ModelSpec,
  options: SearchOptions,
  runtime: Runtime,
  limits = LIMITS,
): Promise<Search> {
  const names = dataset.columns.map(({ name }) => name);
  const base = parseFormula(spec.formula, names);
  requireSearchable(spec);
  const plan = planSearch(base, options, names);
  const evaluate = evaluatorFor(dataset);
  const own = expressionsIn(base.terms);
  const extra = expressionsIn(plan.terms).filter((text) => !own.includes(text));
  const { design } = absorbNestedFactors(await designFor(dataset, spec, runtime, extra.map(evaluate)));
  requireComparable(plan.terms, design);
  const { sample, hasConstant } = design;
  const common = commonSample(spec, sample, extra, evaluate);
  const notes = [...(common.note ? [common.note] : []), ...unusedSettings(options)];
  if (!offers(spec, 'linear-fit')) {
    const found = await searchByRefitting(
      dataset,
      { ...spec, sample: common.condition ?? undefined },
      plan,
      runtime,
    );
    const withCv = found.models.some(({ cv }) => cv !== null) ? found.models.length : 0;
    return { ...found, notes: [DEVIANCES, ...notes, ...found.notes, ...notesOn(found.models, withCv)] };
  }

  const space = await buildSpace(
    design,
    plan.terms,
    { dataset, evaluate, rows: sample.rows, hasConstant },
    runtime,
  );
  const inverse = await prepareClusterInverse(sample, space.columns.length, true, runtime);
  const fixed = leadingColumns(fitSubspace(space, plan.base.terms).subspace.frame);
  const products = await shareProducts(inverse, space.columns, fixed, limits.room, runtime);
  const board = new Scoreboard(space, products, runtime);
  await plan.run((proposals) => board.score(proposals));

  const ranked = board.ranked();
  const { standardErrors, weights, ccv: averageCcv } = await compareErrors(board, ranked, products);
  const { cv, cvProjections } = await leadingCv(
    space,
    products,
    ranked,
    limits.cvWork,
    spec.crossValidate,
    runtime,
  );
  return {
    label: sample.effects.some(({ nested }) => nested) ? 'WCCV' : 'CCV',
    n: sample.rows.length,
    clusters: sample.clusters.at(0)?.ids.length ?? null,
    sample: common.condition,
    ...(cvProjections && { cvProjections }),
    models: ranked.map(({ added, formula, kept, ccv, unidentified }, index) => ({
      added,
      formula,
      parameters: kept.length,
      ccv,
      cv: cv.at(index) ?? null,
      difference: isTie(ccv, ranked[0].ccv) ? 0 : ccv - ranked[0].ccv,
      differenceSe: standardErrors[index],
      weight: weights.at(index) ?? null,
      unidentified,
    })),
    average: { ccv: averageCcv, coefficients: averagedCoefficients(ranked, weights) },
    notes: [
      ...convergenceWarnings(space.converged).map(({ message }) => message),
      ...notes,
      ...(cvProjections ? [approximateCriteria(cvProjections, true)] : []),
      ...notesOn(ranked, cv.length, weights.length),
    ],
  };
}
