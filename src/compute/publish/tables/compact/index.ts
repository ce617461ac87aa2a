// A compact table decides for itself which controls become Yes/No rows, afresh whenever its models change.
import { hasOverall, standsApart } from '@compute/methods/framework/reading';
import { uniqueBy } from '@shared/lists';
import { INTERCEPT, type Coefficient, type ModelResult } from '@shared/result';
import type { TableSpec } from '@shared/table';
import { alignTerms } from '../align';
import { summarisedTerms } from '../pooled-rows';
import { findBlocks, type FoundBlock } from './blocks';
import { sourcesOfInterest } from './interest';

/** The blocks among the terms that the user has made no other choice about. */
function blocksOf(spec: TableSpec, results: ModelResult[], interest: Set<string>): FoundBlock[] {
  const { collapsed = [], blocks = [], hidden = [], opened = [], closed = [], labels = true } = spec;
  const taken = new Set([INTERCEPT, ...collapsed, ...blocks.flatMap(({ terms }) => terms), ...hidden]);
  const summarised = summarisedTerms(results);
  const columns = uniqueBy(
    results.flatMap(({ coefficients }) => coefficients),
    ({ source, term }) => JSON.stringify([source, term]),
  ).filter(({ source, term }) => !taken.has(source) && !interest.has(source) && !summarised.has(term));
  return findBlocks(columns, [...interest], labels).map((block) => {
    const isIn = (list: string[]) => block.terms.some((term) => list.includes(term));
    return { ...block, closed: !isIn(opened) && (block.closed || isIn(closed)) };
  });
}

/** A closed `poly(x, 4)` must not lend its first power to the row of another model's `x`, so that is renamed. */
function withoutSharedTerms<Result extends ModelResult>(results: Result[], closed: Set<string>): Result[] {
  const all = results.flatMap(({ coefficients }) => coefficients);
  const shown = new Set(all.filter(({ source }) => !closed.has(source)).map(({ term }) => term));
  const apart = (each: Coefficient): Coefficient =>
    closed.has(each.source) && shown.has(each.term)
      ? { ...each, term: `${each.term} in ${each.source}` }
      : each;
  return results.map((result) => ({ ...result, coefficients: result.coefficients.map(apart) }));
}

/** The rows that only break an overall effect down. A model that has no such effect keeps them in view. */
function partsOfOverall(results: ModelResult[]): Coefficient[] {
  const [summed, others] = [true, false].map((wanted) =>
    results.filter((result) => hasOverall(result) === wanted).flatMap(({ coefficients }) => coefficients),
  );
  const needed = new Set(others.map(({ source }) => source));
  return summed.filter(({ source }) => !needed.has(source));
}

/**
 * The table's choices and results under shared spellings, and its blocks if it is compact. `spec` holds only the
 * user's own choices, and `shown` also those that were made for them. `tucked` are the rows that are
 * hidden until they are opened.
 */
export function arrangeTerms<Result extends ModelResult>(chosen: TableSpec, fitted: Result[]) {
  const aligned = alignTerms(chosen, fitted);
  const { spec, spellings } = aligned;
  if (!spec.compact) return { ...aligned, shown: spec, found: [], tucked: new Array<string>() };
  const named = [...(chosen.keep ?? []), ...Object.keys(chosen.rowLabels ?? {}), chosen.adjust?.term ?? []];
  const interest = [...sourcesOfInterest(fitted, named.flat())].map((source) => spellings.source(source));
  const found = blocksOf(
    spec,
    aligned.results.filter((result) => !standsApart(result)),
    new Set(interest),
  );
  const closed = found.filter((block) => block.closed);
  // An intercept means nothing without the reference levels and the other coefficients.
  const hasIntercept = closed.length === 0 || [...named, ...(spec.opened ?? [])].includes(INTERCEPT);
  const parts = partsOfOverall(fitted);
  const asked = new Set([...named, ...(spec.opened ?? [])]);
  const unasked = parts.filter(({ term, source }) => !asked.has(term) && !asked.has(source));
  const shown: TableSpec = {
    ...spec,
    blocks: [...(spec.blocks ?? []), ...closed],
    hidden: [
      ...(spec.hidden ?? []),
      ...(hasIntercept ? [] : [INTERCEPT]),
      ...unasked.map(({ term }) => term),
    ],
  };
  const results = withoutSharedTerms(aligned.results, new Set(closed.flatMap(({ terms }) => terms)));
  const tucked = [...new Set([INTERCEPT, ...parts.map(({ term }) => term)])];
  return { spellings, spec, results, shown, found, tucked };
}
