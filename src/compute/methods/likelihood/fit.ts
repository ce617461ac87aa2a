// A likelihood model from its data: the sample and the fit together, since separation is found by fitting.
import { evaluateExpression } from '@compute/data/expression/evaluate';
import { conditionLeavingOut } from '@compute/data/leaving-out';
import type { Design } from '@compute/model/design/design';
import type { Regressor } from '@compute/model/design/regressors';
import { hasInstruments } from '@compute/model/formula/types';
import { buildSample } from '@compute/model/sample/sample';
import type { Runtime } from '@compute/numerics/runtime';
import { FAMILIES } from './maximum/families';
import { fitLikelihood, type LikelihoodFit } from './maximum/fit';
import { observedOf } from './maximum/observed';
import { likelihoodRules } from './maximum/sample-rules';
import type { Column, Dataset } from '@shared/data';
import { UserError } from '@shared/errors';
import type { FamilyName } from './names';
import type { ModelSpec } from '@shared/model';
import { designFor } from '../framework/design';
import type { LikelihoodOptions } from './options';
import { lostTerms } from './separated-terms';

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
