// The search for a method whose models are no subspaces of one regression: each candidate is estimated as a model.
import { parseExpression } from '@compute/data/expression/parse';
import { printExpression } from '@compute/data/expression/print';
import { OVERFLOW, validationNotes } from '@compute/inference/cross-validation/cross-validate';
import { estimateModel } from '@compute/methods/framework/estimate';
import { bareModel } from '@compute/methods/framework/lookup';
import { DOUBLE, requireMemory } from '@compute/numerics/memory-budget';
import { startStep, type Runtime } from '@compute/numerics/runtime';
import type { Dataset } from '@shared/data';
import { isRefusal, UserError } from '@shared/errors';
import type { ModelSpec } from '@shared/model';
import { ccvLabel, type ModelResult } from '@shared/result';
import { briefList, countInWords } from '@shared/wording';
import { differenceSe, isTie } from '../compare/compare';
import { searchedName, type Search } from './outcome';
import { keyOf, type Plan, type Proposal } from './plan';

/** Models × rows in one round of a search, which is some minutes of work. */
const MAX_WORK = 1e8;

interface Fitted extends Proposal {
  result: ModelResult;
  /** Infinite where it overflows. */
  ccv: number;
  losses?: Float64Array;
}

/** A candidate has rows to leave out that the others would keep, so the search starts again without them. */
class FewerRows extends Error {
  constructor(readonly condition: string) {
    super('the common sample has changed');
  }
}

function requireRows(base: ModelResult, { sample, n }: ModelResult, proposal: Proposal): void {
  if (sample.fingerprint === base.sample.fingerprint) return;
  const condition = sample.dropped.find(({ avoidedBy }) => avoidedBy)?.avoidedBy;
  if (condition) throw new FewerRows(condition);
  throw new UserError(
    'bad-candidate',
    `With ${searchedName(proposal)}, the model predicts the outcome perfectly in some rows and keeps ${n.toLocaleString('en-US')} of ${countInWords(base.n, 'row')}, so it cannot be ranked with the others. Remove a candidate, merge its rare categories, or leave those rows out of the sample.`,
  );
}

function requireAffordable(models: number, known: number, { n, clusters }: ModelResult, runtime: Runtime) {
  const subject = `Fitting ${countInWords(models, 'model')} to ${countInWords(n, 'row')}`;
  const advice = 'Try fewer models, or search among nested ones.';
  if (models * n > MAX_WORK)
    throw new UserError('search-too-large', `${subject}, one by one, would take too long. ${advice}`);
  requireMemory(runtime.memory, DOUBLE * (models + known) * (clusters.at(0) ?? n), subject, advice);
}

/** Every model of the plan, in the order in which it was proposed. */
async function fitAll(dataset: Dataset, spec: ModelSpec, plan: Plan, runtime: Runtime): Promise<Fitted[]> {
  async function fit(proposal: Proposal, fraction: number): Promise<Fitted> {
    const within = startStep(runtime, { stage: 'Fitting each model', fraction });
    // The criteria do not depend on the kind of standard error, and this one costs least.
    const model: ModelSpec = {
      ...bareModel(spec),
      formula: proposal.formula,
      se: 'iid',
      crossValidate: true,
    };
    const { result, details } = await estimateModel(dataset, model, within, { allowSlow: true }).catch(
      (error: unknown) => {
        if (!isRefusal(error) || proposal.added.length === 0) throw error;
        throw new UserError(error.code, `With ${searchedName(proposal)}: ${error.message}`);
      },
    );
    const { ccv } = result.fit;
    if (ccv !== null) return { ...proposal, result, ccv, losses: details.clusterLosses };
    const reason = result.warnings.find(
      ({ code }) => code === 'no-ccv' || (code === 'no-cv' && result.clusters.length === 0),
    );
    if (reason) throw new UserError('no-ccv', reason.message);
    return { ...proposal, result, ccv: Infinity };
  }

  const base = await fit(plan.base, 0);
  const tried = new Map([[keyOf(base), base]]);
  await plan.run(async (proposals) => {
    const fresh = new Map(proposals.map((each) => [keyOf(each), each] as const).reverse());
    for (const key of tried.keys()) fresh.delete(key);
    requireAffordable(fresh.size, tried.size, base.result, runtime);
    // The largest come first, since they are the ones that lose rows.
    const fitted: Fitted[] = [];
    for (const proposal of fresh.values()) {
      const found = await fit(proposal, fitted.length / fresh.size);
      requireRows(base.result, found.result, proposal);
      fitted.push(found);
    }
    for (const found of fitted.reverse()) tried.set(keyOf(found), found);
    return proposals.map((proposal) => tried.get(keyOf(proposal))?.ccv ?? Infinity);
  });
  return [...tried.values()];
}

const both = (first: string | undefined, second: string): string =>
  printExpression(parseExpression(first ? `(${first}) & ${second}` : second));

function describe(fitted: Fitted[], sample: string | undefined, notes: string[]): Search {
  const lacking = fitted.filter(({ ccv }) => ccv === Infinity).map(searchedName);
  if (lacking.length === fitted.length) throw new UserError('no-ccv', OVERFLOW.message);
  const ranked = fitted
    .filter(({ ccv }) => ccv < Infinity)
    .sort((a, b) => (isTie(a.ccv, b.ccv) ? 0 : a.ccv - b.ccv));
  const [best] = ranked;
  const { cvProjections } = best.result.fit;
  return {
    label: ccvLabel(best.result),
    deviance: true,
    n: best.result.n,
    clusters: best.result.clusters.at(0) ?? null,
    sample: sample ?? null,
    ...(cvProjections && { cvProjections }),
    models: ranked.map(({ added, formula, result, ccv, losses }, index) => ({
      added,
      formula,
      parameters: result.coefficients.filter(({ omitted }) => !omitted).length,
      ccv,
      cv: result.fit.cv,
      difference: isTie(ccv, best.ccv) ? 0 : ccv - best.ccv,
      differenceSe: index === 0 ? null : differenceSe(losses, best.losses),
      weight: null,
      unidentified: result.warnings.some(({ code }) => code === 'unidentified-refit'),
    })),
    average: null,
    notes: [
      ...notes,
      ...validationNotes(best.result).map(({ message }) => message),
      ...(lacking.length > 0 ? [`Not ranked: ${briefList(lacking)}. ${OVERFLOW.message}`] : []),
    ],
  };
}

/** `spec.sample` already leaves out the rows in which a candidate is missing. */
export async function searchByRefitting(
  dataset: Dataset,
  spec: ModelSpec,
  plan: Plan,
  runtime: Runtime,
): Promise<Search> {
  const added: string[] = [];
  for (;;) {
    const sample = added.reduce(both, spec.sample);
    try {
      const note = `Some models predict the outcome perfectly in certain rows, so all are fitted only where ${added.join(' & ')}.`;
      const fitted = await fitAll(dataset, { ...spec, sample }, plan, runtime);
      return describe(fitted, sample, added.length > 0 ? [note] : []);
    } catch (error) {
      if (!(error instanceof FewerRows)) throw error;
      added.push(error.condition);
    }
  }
}
