import { nameOf } from '@compute/data/expression/print';
import { DOUBLE, requireMemory } from '@compute/numerics/memory-budget';
import type { Runtime } from '@compute/numerics/runtime';
import type { Column, Dataset } from '@shared/data';
import { UserError } from '@shared/errors';
import type { ModelSpec } from '@shared/model';
import { countInWords } from '@shared/wording';
import { slopeExpressions } from '../formula/effects';
import { parseFormula } from '../formula/parse';
import { expressionOf } from '../formula/print';
import type { Formula } from '../formula/types';
import { buildSample, type Sample } from '../sample/sample';
import { evaluatorFor, expandTerms, interceptRegressor, plainRegressor, type Regressor } from './regressors';

/** A model laid out on its rows, before any column is built. Every estimator starts from this. */
export interface Design {
  /** With any columns that were added for the model. */
  dataset: Dataset;
  formula: Formula;
  sample: Sample;
  /** The outcome, then the variables and expressions that the terms and the varying slopes are made from. */
  columns: Column[];
  outcome: Regressor;
  /** The intercept comes first, where there is one. */
  regressors: Regressor[];
  endogenous: Regressor[];
  instruments: Regressor[];
  /** There is an intercept, or fixed effects that hold one. */
  hasConstant: boolean;
}

/** Rows that lack a value in one of `alsoNeeded` are dropped too. */
export async function buildDesign(
  dataset: Dataset,
  spec: ModelSpec,
  runtime: Runtime,
  alsoNeeded: Column[] = [],
  sampleOf = buildSample,
): Promise<Design> {
  const formula = parseFormula(
    spec.formula,
    dataset.columns.map(({ name }) => name),
  );
  const { terms, fixedEffects, slopes, intercept } = formula;
  if (formula.outcome === null)
    throw new UserError('no-outcome', 'The model has no outcome. Write one before the ~, as in y ~ x.');
  const evaluate = evaluatorFor(dataset);
  const outcome = evaluate(formula.outcome);
  if (outcome.type === 'text') {
    throw new UserError(
      'text-outcome',
      `The outcome ${outcome.name} is text. Choose a numeric variable, or compute an indicator from it.`,
    );
  }
  const factors = [...terms, ...formula.endogenous, ...formula.instruments].flat();
  const expressions = [...factors.map(expressionOf), ...slopeExpressions(formula)];
  const computed = new Set(expressions.filter((text) => nameOf(text) === null)).size;
  requireMemory(
    runtime.memory,
    DOUBLE * dataset.rows * (dataset.columns.length + computed),
    `Computing the model’s terms on ${countInWords(dataset.rows, 'row')}`,
    'Use fewer terms, or a file with fewer rows.',
  );
  const columns = [outcome, ...expressions.map(evaluate), ...alsoNeeded];
  const sample = await sampleOf(dataset, { ...spec, columns, fixedEffects, slopes }, runtime);
  const hasConstant = intercept || fixedEffects.length > 0;
  const context = { dataset, evaluate, rows: sample.rows, hasConstant };
  const constant = intercept && fixedEffects.length === 0 ? [interceptRegressor()] : [];
  return {
    dataset,
    formula,
    sample,
    columns,
    outcome: plainRegressor(outcome),
    regressors: [...constant, ...expandTerms(terms, context)],
    endogenous: expandTerms(formula.endogenous, { ...context, beside: terms }),
    instruments: expandTerms(formula.instruments, { ...context, beside: terms }),
    hasConstant,
  };
}
