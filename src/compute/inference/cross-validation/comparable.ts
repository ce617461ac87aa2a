import type { Comparison } from '@shared/comparison';
import { nestedEffects, type ModelResult } from '@shared/result';
import { countInWords, listInWords } from '@shared/wording';

export type Aspect = Comparison['differences'][number]['aspect'];

type Describe = (result: ModelResult) => string;

interface AspectRule {
  /** Equal for two models that agree in this respect. */
  key(result: ModelResult): string;
  /** Says how the sets of models differ. Within a set they agree. */
  explain(sets: ModelResult[][], estimatorName: Describe): string;
}

export const namesOf = (results: ModelResult[]) => listInWords(results.map((result) => result.name));

export const hasDeviance = ({ fit }: ModelResult): boolean => fit.deviance !== undefined;

const asSet = (names: string[]) => JSON.stringify(names.toSorted());

/** "The weights differ: pop in (1) and (2); none in (3)." */
function contrast(lead: string, describe: Describe, remedy: string) {
  return (sets: ModelResult[][]) => {
    const parts = sets.map((set) => `${describe(set[0]) || 'none'} in ${namesOf(set)}`);
    return `${lead}: ${parts.join('; ')}. ${remedy}`;
  };
}

function explainRows(sets: ModelResult[][]): string {
  const bySize = sets.toSorted((a, b) => b[0].n - a[0].n);
  const uses = (set: ModelResult[]) => `${namesOf(set)} ${set.length === 1 ? 'uses' : 'use'}`;
  const rows = (set: ModelResult[]) => countInWords(set[0].n, 'row');
  const [most, next] = bySize;
  if (most[0].n === bySize.at(-1)?.[0].n) {
    return `The models use ${rows(most)} each, but not the same ones: ${bySize.map(namesOf).join(' against ')}.`;
  }
  if (bySize.length > 2) {
    return `The models use different rows: ${bySize.map((set) => `${uses(set)} ${rows(set)}`).join('; ')}.`;
  }
  const more = countInWords(most[0].n - next[0].n, 'more row');
  const counts = [most, next].map((set) => set[0].n.toLocaleString('en-US')).join(' against ');
  return `${uses(most)} ${more} than ${namesOf(next)}: ${counts}.`;
}

/** The dummies and each slope of the nested effects. `a^b` and `b^a` are one effect, and `factor(id) | id[[t]]` is `id[t]`. */
function nestedParts({ fixedEffects, fit }: ModelResult): string[] {
  const levelsOf = (name: string) => asSet(name.split(/\s*\^\s*/));
  const absorbed = fixedEffects
    .filter(({ nested }) => nested)
    .flatMap(({ name, slopes: { by = name, constant = true, terms = [] } = {} }) => [
      ...(constant ? [levelsOf(by)] : []),
      ...terms.map(({ term }) => levelsOf(by) + term),
    ]);
  return [...absorbed, ...(fit.nestedFactors ?? []).map(levelsOf)];
}

/** All that two models must share for their CCVs to measure the same thing. */
const RULES: Record<Aspect, AspectRule> = {
  data: {
    key: (result) => result.dataset ?? '',
    explain: contrast(
      'The data sets differ',
      (result) => result.dataset ?? 'the main data',
      'Models of different data sets cannot be compared.',
    ),
  },
  outcome: {
    key: (result) => result.outcome.term,
    explain: contrast(
      'The outcomes differ',
      (result) => result.outcome.term,
      'Errors in predicting different outcomes cannot be compared.',
    ),
  },
  estimator: {
    // Each likelihood has a deviance of its own.
    key: (result) => (hasDeviance(result) ? result.estimator : ''),
    explain: (sets, estimatorName) =>
      contrast(
        'The estimators differ',
        estimatorName,
        'Each measures the errors of its predictions in its own way, so only models of one estimator are ranked together.',
      )(sets),
  },
  rows: { key: (result) => result.sample.fingerprint, explain: explainRows },
  weights: {
    key: (result) => result.weights ?? '',
    explain: contrast(
      'The weights differ',
      (result) => result.weights ?? '',
      'Give the models the same weights to rank them together.',
    ),
  },
  clusters: {
    key: (result) => asSet(result.clusterBy),
    explain: contrast(
      'The clusters differ',
      (result) => listInWords(result.clusterBy),
      'Cluster the models alike to rank them together.',
    ),
  },
  effects: {
    key: (result) => asSet(nestedParts(result)),
    explain: contrast(
      'The fixed effects nested in the clusters differ',
      (result) => listInWords(nestedEffects(result)),
      'Such effects are removed before predicting, so these models do not predict the same thing.',
    ),
  },
};

export const ASPECTS = Object.keys(RULES) as Aspect[];

/** Splits items into sets that agree in the given respects, in order of first appearance. */
export function agreeingSets<Item>(
  items: Item[],
  resultOf: (item: Item) => ModelResult,
  aspects: Aspect[] = ASPECTS,
): Item[][] {
  const keyOf = (item: Item) => JSON.stringify(aspects.map((aspect) => RULES[aspect].key(resultOf(item))));
  return [...Map.groupBy(items, keyOf).values()];
}

export function differencesBetween(
  results: ModelResult[],
  estimatorName: Describe = ({ estimator }) => estimator,
): Comparison['differences'] {
  return ASPECTS.flatMap((aspect) => {
    const sets = agreeingSets(results, (result) => result, [aspect]);
    return sets.length > 1 ? [{ aspect, message: RULES[aspect].explain(sets, estimatorName) }] : [];
  });
}
