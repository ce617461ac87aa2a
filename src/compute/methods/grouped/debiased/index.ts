// Inference that corrects the bias of grouping: each r'β gets an estimate and an interval of its own.
import { describeEstimate, noEstimate } from '@compute/inference/estimates';
import type { Uncertainty } from '@compute/inference/report';
import type { Sample } from '@compute/model/sample/sample';
import { columnProducts } from '@compute/numerics/linalg/columns';
import { dot, fromRows, rowsOf, type Matrix } from '@compute/numerics/linalg/matrix';
import { gram } from '@compute/numerics/linalg/products';
import type { Runtime } from '@compute/numerics/runtime';
import { UserError } from '@shared/errors';
import { DEFAULT_LEVEL, type ModelSpec } from '@shared/model';
import type { Estimate } from '@shared/result';
import type { FinalFit } from '../final-fit';
import type { FoldFits } from '../fold-fits';
import type { GroupedProblem } from '../problem';
import { correctAffordable } from './afford';
import { centredTerms, columnsByCluster } from './columns';
import type { Outcome, Prepared } from './correction';
import { jointTest } from './joint-test';
import { blend, groupedLeftOut, residualsOf } from './left-out';
import { ridgeLeftOut } from './ridge';
import type { DebiasedEstimate } from './rows';
import { correctionWarnings } from './warnings';

/** The grouped fit on all rows and without each fold. `sample` has the model's own clusters. */
export interface GroupedFits {
  sample: Sample;
  problem: GroupedProblem;
  final: FinalFit;
  folds: FoldFits[];
}

async function prepare(
  { sample, problem, folds }: GroupedFits,
  allowSlow: boolean,
  runtime: Runtime,
): Promise<Prepared> {
  if (problem.base.hasIntercept && sample.effects.length > 0) {
    throw new UserError(
      'unsupported',
      'Debiased inference does not take an intercept beside slopes such as id[[x]]. Write id[x], add a fixed effect, or choose other standard errors.',
    );
  }
  const columns = columnsByCluster(problem, sample);
  const leftOut = blend(
    await groupedLeftOut(problem, folds, columns, allowSlow, runtime),
    await ridgeLeftOut(problem, columns, allowSlow, runtime),
  );
  const terms = centredTerms(problem, columns);
  return {
    ...terms,
    products: await columnProducts(terms.columns, runtime),
    starts: columns.starts,
    residuals: residualsOf(leftOut, sample.effects.length > 0),
    coefficients: leftOut.coefficients,
    outcomeMean: problem.base.outcomeMean,
  };
}

/** From weights on the kept terms to weights on the separate terms and the pooled ones as they are divided. */
function inProblemTerms(contrast: Float64Array, { problem, final }: GroupedFits): Float64Array {
  const { separate, divisors } = problem;
  const weights = new Float64Array(separate.length + divisors.length);
  final.places.forEach(
    (place, j) => (weights[place] = contrast[j] / (divisors[place - separate.length] ?? 1)),
  );
  return weights;
}

/** The rows of the grouped terms that no test or band names. The kept terms are the first contrasts. */
function optionalRows({ tests = [], bands = [] }: ModelSpec, { problem, final }: GroupedFits): number[] {
  const named = new Set([...tests, ...bands].flatMap(({ terms }) => terms));
  return final.kept.flatMap(({ term, source }, row) =>
    final.places[row] < problem.separate.length || named.has(term) || named.has(source) ? [] : row,
  );
}

/** NaN for a contrast that has no scores. */
function covarianceOf(outcomes: Outcome[], clusters: number): Matrix {
  const unknown = new Float64Array(clusters).fill(NaN);
  return gram(fromRows(outcomes.map(({ correction }) => correction?.scores ?? unknown)));
}

function revised(plain: Estimate, { correction, lack }: Outcome, level: number): DebiasedEstimate {
  const own = { groupedEstimate: plain.estimate, ...(lack && { lack }) };
  if (!correction) return { ...noEstimate(plain.term), ...own };
  const { estimate, scores, df } = correction;
  const variance = scores ? dot(scores, scores) : NaN;
  return { ...describeEstimate(plain.term, estimate, variance, { df, scale: 1 }, level), ...own };
}

export function debiased(
  spec: ModelSpec,
  fits: GroupedFits,
  allowSlow: boolean,
  runtime: Runtime,
): Uncertainty {
  return async (asked, names = []) => {
    const prepared = await prepare(fits, allowSlow, runtime);
    const clusters = prepared.starts.length - 1;
    const contrasts = rowsOf(asked).map((contrast) => inProblemTerms(contrast, fits));
    const outcomes = correctAffordable(contrasts, optionalRows(spec, fits), prepared, runtime);
    return {
      covariance: covarianceOf(outcomes, clusters),
      df: clusters - 1,
      warnings: correctionWarnings(names, outcomes, fits.sample, prepared.columns.length),
      revise: (plain, row) => revised(plain, outcomes[row], spec.level ?? DEFAULT_LEVEL),
      test: (rows) =>
        Promise.resolve({
          figures: jointTest(
            rows.map((row) => contrasts[row]),
            rows.map((row) => outcomes[row]),
            prepared,
          ),
        }),
    };
  };
}
