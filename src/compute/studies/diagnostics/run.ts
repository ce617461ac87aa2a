import { findColumn } from '@compute/data/columns';
import { countLevels } from '@compute/data/grouping';
import { FitContext } from '@compute/inference/context';
import { crossValidate } from '@compute/inference/cross-validation/cross-validate';
import { designFor } from '@compute/methods/framework/design';
import { estimatorOf, methodOf, offers, whyNot } from '@compute/methods/framework/lookup';
import { ownFitOf, placeOfTerm, type OwnFit } from '@compute/methods/framework/own-fit';
import type { StudyRunner } from '@compute/methods/framework/study';
import type { WorkingFit } from '@compute/methods/framework/working-fit';
import { evaluatorFor } from '@compute/model/design/regressors';
import type { Clustering } from '@compute/model/sample/sample';
import { gather } from '@compute/numerics/buffers';
import { addTo, dot, rowOf, sum } from '@compute/numerics/linalg/matrix';
import type { Runtime } from '@compute/numerics/runtime';
import { fitLeastSquares, type Fit } from '@compute/regression/least-squares';
import type { Refits } from '@compute/regression/leave-out/refits';
import { convergenceWarnings } from '@compute/regression/warnings';
import { UserError } from '@shared/errors';
import type { ModelSpec } from '@shared/model';
import { INTERCEPT } from '@shared/result';
import { nearest } from '@shared/suggest';
import { countInWords, listInWords } from '@shared/wording';
import { describeClusters, type MeasureValues } from './clusters';
import { diagnostics } from './index';
import type { Diagnostics, DiagnosticsOptions } from './outcome';
import { leastSquaresResiduals, residualPlot } from './residuals';

const NO_CLUSTERS = 'The model has no cluster variable, so there are no clusters to examine.';
const TWO_WAY = 'With two cluster variables there is no CCV, so no cluster has a share of it.';
const NO_CCV = 'There is no CCV with this many large fixed effects, so no cluster has a share of it.';

function examinedVariable({ cluster = [] }: ModelSpec, wanted?: string): string | undefined {
  if (wanted === undefined || cluster.includes(wanted)) return wanted ?? cluster.at(0);
  const advice = cluster.length > 0 ? `It is clustered by ${listInWords(cluster)}.` : 'It has no clusters.';
  throw new UserError('unknown-cluster', `The model is not clustered by ${wanted}. ${advice}`);
}

/** The index of the coefficient, or −1 in a model that has only fixed effects. */
function followedTerm({ kept }: Fit, wanted?: string): number {
  const terms = kept.map(({ term }) => term);
  if (wanted === undefined) return Math.min(terms.length - 1, terms[0] === INTERCEPT ? 1 : 0);
  if (terms.includes(wanted)) return terms.indexOf(wanted);
  const suggestion = nearest(wanted, terms);
  const advice = suggestion ? `Did you mean "${suggestion}"?` : 'Name it as the table of estimates does.';
  throw new UserError('unknown-term', `The model estimates no coefficient "${wanted}". ${advice}`);
}

const sizesOf = (clustering: Clustering): Float64Array => Float64Array.from(countLevels(clustering));

function squaresByCluster(columns: Float64Array[], { codes, ids }: Clustering): Float64Array {
  const totals = new Float64Array(ids.length);
  for (const column of columns) for (let i = 0; i < codes.length; i++) totals[codes[i]] += column[i] ** 2;
  return totals;
}

function combination(columns: Float64Array[], weights: Float64Array): Float64Array {
  const combined = new Float64Array(columns[0].length);
  columns.forEach((column, j) => addTo(combined, column, weights[j]));
  return combined;
}

function shares(values: Float64Array): Float64Array {
  const total = sum(values);
  return values.map((value) => value / total);
}

/**
 * With U the fit's basis and t the term's row of `toCoefficients`, Ut is proportional to the term's residual on the
 * other terms. Without cluster g the estimate moves by t'δ_g, where δ_g is that refit's shift.
 */
function termMeasures(fit: Fit, term: number, { shifts, unidentified }: Refits): MeasureValues {
  const weights = rowOf(fit.toCoefficients, term);
  const estimateWithout = combination(shifts, weights).map((shift) => fit.coefficients[term] + shift);
  // Where a refit does not identify the term, the least-norm rule gives it a number that estimates nothing.
  for (const refit of unidentified)
    estimateWithout[refit.cluster] = refit.terms.includes(term)
      ? NaN
      : fit.coefficients[term] + dot(weights, refit.shortShift);
  const [clustering] = fit.sample.clusters;
  return {
    leverage: squaresByCluster(fit.basis, clustering),
    partialLeverage: shares(squaresByCluster([combination(fit.basis, weights)], clustering)),
    estimateWithout,
  };
}

function essentialNotes(term: string, essential: number): string[] {
  const note = `${term} is not identified without ${essential > 1 ? 'any one of ' : ''}${countInWords(essential, 'cluster')}, marked in the table. The plot and the summary of estimates cover the others.`;
  return essential > 0 ? [note] : [];
}

/** Leverages and residuals belong to a regression, so such a method has none. */
function examineOwnFit(fit: OwnFit, spec: ModelSpec, options: DiagnosticsOptions): Diagnostics {
  const [clustering] = fit.design.sample.clusters;
  examinedVariable({ ...spec, cluster: [clustering.column.name] }, options.cluster);
  const index = placeOfTerm(fit, spec, options.term);
  const followed = { term: fit.terms[index].term, estimate: fit.estimates[index] };
  const measures = { size: sizesOf(clustering), estimateWithout: fit.without(index) };
  return {
    clusters: describeClusters(clustering, measures, followed, fit.treated),
    residuals: null,
    notes: essentialNotes(followed.term, measures.estimateWithout.filter(Number.isNaN).length),
  };
}

/** A regression with a `scoring` is a working one. */
async function examineRegression(
  { design, fit, plotted, scoring }: Omit<WorkingFit, 'scoring'> & Partial<WorkingFit>,
  twoWay: boolean,
  spec: ModelSpec,
  options: DiagnosticsOptions,
  runtime: Runtime,
): Promise<Diagnostics> {
  const clustering = fit.sample.clusters.at(0);
  const term = followedTerm(fit, options.term);
  const residuals = residualPlot(fit.sample, design.outcome.term, plotted);
  const notes = convergenceWarnings(fit.converged).map(({ message }) => message);
  if (!clustering) return { clusters: null, residuals, notes: [...notes, NO_CLUSTERS] };

  const context = new FitContext(fit, runtime, true);
  const refits = await context.refits();
  const measures: MeasureValues = {
    size: sizesOf(clustering),
    ...(term >= 0 && termMeasures(fit, term, refits)),
  };
  if (twoWay) notes.push(TWO_WAY);
  else {
    // Only the clusters' losses are wanted, so CV is not worth approximating.
    const validation =
      scoring && (await crossValidate(design, context, { ...spec, crossValidate: false }, scoring));
    const losses = validation ? validation.clusterLosses : refits.losses;
    if (losses && !Number.isNaN(sum(losses))) measures.ccvShare = shares(losses);
    else notes.push(validation?.warnings.at(-1)?.message ?? NO_CCV);
  }
  const followed = term >= 0 ? { term: fit.kept[term].term, estimate: fit.coefficients[term] } : null;
  const essential = refits.unidentified.filter(({ terms }) => terms.includes(term)).length;
  if (followed) notes.push(...essentialNotes(followed.term, essential));
  const clusters = describeClusters(clustering, measures, followed);
  return { clusters: scoring ? { ...clusters, oneStep: true } : clusters, residuals, notes };
}

export const runDiagnostics: StudyRunner<DiagnosticsOptions, Diagnostics> = async (
  dataset,
  spec,
  options,
  runtime,
) => {
  if (!offers(spec, ...diagnostics.needs)) {
    throw new UserError(
      'unsupported',
      `Diagnostics are for least squares, and this model uses the estimator ${estimatorOf(spec).name}. Ask for them on a least-squares copy of it.`,
    );
  }
  const own = await ownFitOf(dataset, spec, runtime);
  if (own) return examineOwnFit(own, spec, options);
  const variable = examinedVariable(spec, options.cluster);
  // A two-way model is examined one variable at a time, on the rows that have both.
  const others = (spec.cluster ?? [])
    .filter((name) => name !== variable)
    .map((name) => findColumn(dataset, name));
  const oneWay = { ...spec, cluster: variable === undefined ? [] : [variable] };
  const working = await (await methodOf(spec).load()).workingFit?.(dataset, oneWay, runtime, others);
  if (working) return examineRegression(working, others.length > 0, spec, options, runtime);
  const design = await designFor(dataset, oneWay, runtime, others);
  const limit = whyNot(spec, ['leverages'], 'Any diagnostic other than the clusters’ sizes');
  if (limit) {
    const clustering = design.sample.clusters.at(0);
    const clusters = clustering ? describeClusters(clustering, { size: sizesOf(clustering) }, null) : null;
    return { clusters, residuals: null, notes: clusters ? [limit] : [NO_CLUSTERS, limit] };
  }

  const fit = await fitLeastSquares(design, runtime);
  const outcome = evaluatorFor(dataset)(design.formula.outcome ?? '');
  const plotted = leastSquaresResiduals(fit, gather(outcome.values, fit.sample.rows));
  return examineRegression({ design, fit, plotted }, others.length > 0, spec, options, runtime);
};
