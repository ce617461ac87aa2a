// A likelihood model from its data: the sample and the fit together, since separation is found by fitting.
import { evaluateExpression } from '@compute/data/expression/evaluate';
import { conditionLeavingOut } from '@compute/data/leaving-out';
import type { Design } from '@compute/model/design/design';
import type { Regressor } from '@compute/model/design/regressors';
import { rawColumn } from '@compute/regression/columns';
import { hasInstruments } from '@compute/model/formula/types';
import { buildSample } from '@compute/model/sample/sample';
import type { Runtime } from '@compute/numerics/runtime';
import { FAMILIES } from '@compute/regression/likelihood/families';
import { fitLikelihood, type LikelihoodFit } from '@compute/regression/likelihood/fit';
import { observedOf } from '@compute/regression/likelihood/observed';
import { likelihoodRules } from '@compute/regression/likelihood/sample-rules';
import type { Column, Dataset } from '@shared/data';
import { UserError } from '@shared/errors';
import type { FamilyName } from '@shared/families';
import type { ModelSpec } from '@shared/model';
import { designFor } from '../framework/design';
import type { LikelihoodOptions } from './options';

export interface FittedModel extends LikelihoodFit {
  /** The terms that had a coefficient until the separated rows were dropped. */
  separatedTerms: string[];
}

function offsetOf(dataset: Dataset, expression?: string): Column | undefined {
  if (!expression?.trim()) return undefined;
  const offset = evaluateExpression(expression, dataset);
  if (offset.type === 'number') return offset;
  throw new UserError(
    'bad-offset',
    `The offset ${expression} is ${offset.type}. Give a number, such as log(population).`,
  );
}

function requireNoInstruments(design: Design): void {
  if (!hasInstruments(design)) return;
  throw new UserError(
    'unsupported',
    'Poisson, logit and probit take no instruments. Remove them, or choose least squares.',
  );
}

/** Separation of every row leaves none, which the usual message would blame on the sample. */
function explainEmpty(error: unknown, separated: number[]): never {
  if (!(error instanceof UserError) || error.code !== 'no-rows' || separated.length === 0) throw error;
  throw new UserError(
    'separated',
    'The terms predict the outcome perfectly, so no finite estimate exists. Remove any that was computed from the outcome, or use fewer terms.',
  );
}

/** A dummy that is gone from the design although it has rows has taken the place of a reference that has none. */
function lostTerms(keptAtFirst: Regressor[], { design, working }: LikelihoodFit): string[] {
  const isIn = (regressors: Regressor[], { term }: Regressor) =>
    regressors.some((each) => each.term === term);
  const isReference = (regressor: Regressor): boolean =>
    !isIn(design.regressors, regressor) && rawColumn(regressor.ingredients, design.sample.rows).some(Boolean);
  const lost = keptAtFirst.filter((regressor) => !isIn(working.fit.kept, regressor));
  return [
    ...new Set(lost.map((each) => (isReference(each) ? `the first level of ${each.source}` : each.term))),
  ];
}

/** Tells the sample's account how another model can do without the separated rows. */
function noteCondition({ dataset, columns, sample }: Design, separated: number[]): void {
  const step = sample.account.dropped.find(({ reason }) => reason === 'separated');
  const condition = step && conditionLeavingOut(dataset, columns.slice(1), separated, sample.rows);
  if (step && condition) step.avoidedBy = condition;
}

/** `model` may have its wrappers' keys. Rows that lack a value in one of `alsoNeeded` are dropped too. */
export async function fitModel(
  family: FamilyName,
  dataset: Dataset,
  model: ModelSpec & LikelihoodOptions,
  runtime: Runtime,
  alsoNeeded: Column[] = [],
): Promise<FittedModel> {
  const offset = offsetOf(dataset, model.offset);
  const needed = offset ? [offset, ...alsoNeeded] : alsoNeeded;
  let separated: number[] = [];
  let keptAtFirst: Regressor[] | undefined;
  const sampleOf: typeof buildSample = (data, request) =>
    buildSample(
      data,
      { ...request, rules: likelihoodRules(FAMILIES[family], request.columns[0], separated) },
      runtime,
    );
  for (;;) {
    const design = await designFor(dataset, model, runtime, needed, sampleOf).catch((error: unknown) =>
      explainEmpty(error, separated),
    );
    requireNoInstruments(design);
    const found = await fitLikelihood(design, observedOf(family, design, offset?.values), runtime);
    if ('working' in found) {
      noteCondition(design, separated);
      return { ...found, separatedTerms: lostTerms(keptAtFirst ?? [], found) };
    }
    keptAtFirst ??= found.kept;
    separated = separated.concat(found.separated);
  }
}
