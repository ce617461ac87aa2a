// The rows of a variance decomposition: the leave-one-out connected set, in place of dropping singletons.
import type { Grouping } from '@compute/data/grouping';
import type { Design } from '@compute/model/design/design';
import { evaluatorFor } from '@compute/model/design/regressors';
import { effectsOf } from '@compute/model/formula/effects';
import { parseFormula } from '@compute/model/formula/parse';
import { expressionOf } from '@compute/model/formula/print';
import { hasInstruments, type Term } from '@compute/model/formula/types';
import type { DropRule } from '@compute/model/sample/drop-rules';
import { buildSample } from '@compute/model/sample/sample';
import { sum } from '@compute/numerics/linalg/matrix';
import type { Runtime } from '@compute/numerics/runtime';
import { FATES, pruneWorkers } from '@compute/regression/two-way/connected-set';
import { firmSizes, matchesOf, type Matches } from '@compute/regression/two-way/matches';
import type { Column, Dataset } from '@shared/data';
import { UserError } from '@shared/errors';
import type { ModelSpec } from '@shared/model';
import { designFor } from '../framework/design';
import type { ComponentOptions } from './options';
import type { ComponentsExtra } from './result';

type Model = ModelSpec & ComponentOptions;
type Unpruned = ComponentsExtra['components']['unpruned'];

const namesIn = ({ columns }: Dataset): string[] => columns.map(({ name }) => name);

export const regressedTerms = (dataset: Dataset, { regressOn = [] }: Model): Term[] =>
  regressOn.length > 0 ? parseFormula(`~ ${regressOn.join(' + ')}`, namesIn(dataset)).terms : [];

const refusal = (message: string, label: string, changes: Record<string, null>): UserError =>
  new UserError('unsupported', message, { fix: { kind: 'change-model', label, changes } });

/** The names of the two effects, if the model has the form that the method needs. */
function effectNames(dataset: Dataset, spec: Model): string[] {
  const formula = parseFormula(spec.formula, namesIn(dataset));
  const effects = effectsOf(formula);
  if (effects.length !== 2) {
    throw new UserError(
      'two-effects',
      effects.length < 2
        ? `Variance components need two fixed effects, and the model has ${effects.length === 0 ? 'none' : 'one'}. Give first the one that moves, such as workers, and then the one that they move between, such as firms.`
        : `Variance components need exactly two fixed effects, and the model has ${effects.length}. Make the others controls, as in factor(year).`,
    );
  }
  if (effects.some(({ slopes }) => slopes.length > 0) || hasInstruments(formula))
    throw new UserError(
      'unsupported',
      'Variance components take no varying slopes or instruments. Remove them.',
    );
  if (spec.weights)
    throw refusal(
      'Variance components count every row the same, so they take no weights. Remove them.',
      'Remove the weights',
      { weights: null },
    );
  if (spec.cluster?.length) {
    const message =
      'Variance components allow for errors that are correlated within a match, and take no cluster variable. Remove it.';
    throw refusal(message, 'Remove the clusters', { cluster: null });
  }
  return effects.map(({ names }) => names.join('^'));
}

function countsOf(matches: Matches, movers: number): Unpruned {
  const { starts, sizes } = matches;
  return {
    rows: sum(sizes),
    workers: starts.reduce((count, start, worker) => count + Number(starts[worker + 1] > start), 0),
    movers,
    firms: firmSizes(matches).reduce((count, size) => count + Number(size > 0), 0),
  };
}

function requireMovers([worker, firm]: string[], before: number, after: number): void {
  if (before === 0) {
    throw new UserError(
      'no-movers',
      `No ${worker} is seen with more than one ${firm}, so the two effects cannot be told apart. Check the two variables, or widen the sample.`,
    );
  }
  if (after > 0) return;
  throw new UserError(
    'no-connected-set',
    `The largest connected set of ${firm} levels falls apart when any one ${worker} is left out, so nothing remains to decompose. Each ${firm} needs at least two movers: use more periods, or coarser levels of ${firm}.`,
  );
}

/** One rule for each fate. The workers are pruned once, when the first rule is applied. */
function pruningRules(names: string[], onCounts: (counts: Unpruned) => void): DropRule[] {
  const [worker, firm] = names;
  let fates: Uint8Array | undefined;
  function prune([workers, firms]: Grouping[], keep: Uint8Array): Uint8Array {
    const matches = matchesOf(workers, firms, keep);
    const pruned = pruneWorkers(matches);
    if (matches.firms.length > 0) requireMovers(names, pruned.moversBefore, pruned.moversAfter);
    onCounts(countsOf(matches, pruned.moversBefore));
    return pruned.fates;
  }
  const rule = (fate: number, reason: DropRule['reason'], description: string): DropRule => {
    let applied = false;
    return {
      reason,
      description,
      drop(effects, keep) {
        if (applied) return 0;
        applied = true;
        const known = (fates ??= prune(effects, keep));
        const { codes } = effects[0];
        let rows = 0;
        for (let row = 0; row < keep.length; row++) {
          if (!keep[row] || known[codes[row]] !== fate) continue;
          keep[row] = 0;
          rows++;
        }
        return rows;
      },
    };
  };
  return [
    rule(FATES.disconnected, 'disconnected', `outside the largest connected set of ${worker} and ${firm}`),
    rule(FATES.bridging, 'bridging', `of any ${worker} without which the set would fall apart`),
    rule(FATES.cutOff, 'cut-off', `no longer connected once those are out`),
    rule(FATES.oneRow, 'one-row', `the only row of its ${worker}`),
  ];
}

export async function prunedDesign(
  dataset: Dataset,
  spec: Model,
  runtime: Runtime,
  alsoNeeded: Column[] = [],
): Promise<{ design: Design; unpruned: Unpruned }> {
  let unpruned: Unpruned = { rows: 0, workers: 0, movers: 0, firms: 0 };
  const rules = pruningRules(effectNames(dataset, spec), (counts) => (unpruned = counts));
  const regressed = regressedTerms(dataset, spec).flat().map(expressionOf).map(evaluatorFor(dataset));
  const design = await designFor(dataset, spec, runtime, [...regressed, ...alsoNeeded], (data, request) =>
    buildSample(data, { ...request, rules, keepsSingletons: true }, runtime),
  );
  return { design, unpruned };
}

export const design = async (...args: Parameters<typeof prunedDesign>): Promise<Design> =>
  (await prunedDesign(...args)).design;
