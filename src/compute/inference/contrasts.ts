// Finds the terms that a model's combinations, tests and bands name.
import type { Regressor } from '@compute/model/design/regressors';
import { UserError, type Problem } from '@shared/errors';
import type { ModelSpec } from '@shared/model';
import { nearest } from '@shared/suggest';
import { briefList } from '@shared/wording';

const NOUNS = { combinations: 'combination', tests: 'test', bands: 'band' };

function badEntry(
  spec: ModelSpec,
  key: keyof typeof NOUNS,
  entry: { name: string },
  fault: string,
): UserError {
  const others = (spec[key] as { name: string }[]).filter((other) => other !== entry);
  const fix = {
    kind: 'change-model',
    label: `Remove the ${NOUNS[key]}`,
    changes: { [key]: others },
  } as const;
  return new UserError(`bad-${NOUNS[key]}`, `The ${NOUNS[key]} "${entry.name}" ${fault}`, { fix });
}

function unknownTerm(term: string, known: string[]): string {
  const near = nearest(term, known);
  return `names "${term}", which is not a term of this model. ${near ? `Did you mean "${near}"?` : `Its terms are ${briefList(known, 8)}.`}`;
}

/** A combination that gives weight to an omitted term has no contrast. */
export function combinationContrasts(
  spec: ModelSpec,
  { regressors, kept }: { regressors: Regressor[]; kept: Regressor[] },
): { name: string; contrast: Float64Array | null; warning?: Problem }[] {
  const terms = regressors.map(({ term }) => term);
  const places = new Map(kept.map(({ term }, place) => [term, place]));
  const combinations = spec.combinations ?? [];
  return combinations.map((combination, index) => {
    const { name, weights } = combination;
    const refuse = (fault: string): UserError => badEntry(spec, 'combinations', combination, fault);
    if (combinations.findIndex((other) => other.name === name) < index)
      throw refuse('has the name of another. Rename one.');
    const unknown = Object.keys(weights).find((term) => !terms.includes(term));
    if (unknown !== undefined) throw refuse(unknownTerm(unknown, terms));
    const used = Object.keys(weights).filter((term) => weights[term] !== 0);
    if (used.length === 0) throw refuse('has no weight other than zero. Give a term some weight.');
    const omitted = used.filter((term) => !places.has(term));
    if (omitted.length > 0) {
      return {
        name,
        contrast: null,
        warning: {
          code: 'omitted-in-combination',
          message: `The combination "${name}" has no estimate, since it needs the omitted ${briefList(omitted)}. Write it with terms that have an estimate.`,
        },
      };
    }
    return {
      name,
      contrast: Float64Array.from(kept, ({ term }) => (used.includes(term) ? weights[term] : 0)),
    };
  });
}

/** The places in `estimated` of the coefficients, combinations and whole formula terms that a set names. */
export function resolveTerms(
  spec: ModelSpec,
  key: 'tests' | 'bands',
  set: { name: string; terms: string[] },
  regressors: Regressor[],
  estimated: string[],
): { rows: number[]; warning?: Problem } {
  const known = [...regressors.map(({ term }) => term), ...(spec.combinations ?? []).map(({ name }) => name)];
  const named = set.terms.flatMap((name) => {
    const found = known.includes(name)
      ? [name]
      : regressors.filter(({ source }) => source === name).map(({ term }) => term);
    if (found.length === 0) throw badEntry(spec, key, set, unknownTerm(name, known));
    return found;
  });
  const terms = [...new Set(named)];
  const rows = terms.map((term) => estimated.indexOf(term)).filter((row) => row >= 0);
  const omitted = terms.filter((term) => !estimated.includes(term));
  if (omitted.length === 0) return { rows };
  return {
    rows,
    warning: {
      code: 'omitted-in-set',
      message: `The ${NOUNS[key]} "${set.name}" leaves out ${briefList(omitted)}, for which the model has no estimate.`,
    },
  };
}
