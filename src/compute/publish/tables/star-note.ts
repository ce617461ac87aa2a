// Names the estimates whose stars would puzzle a reader who divides the estimate by its standard error.
import { namesOf } from '@compute/inference/cross-validation/comparable';
import type { TableOptions } from '@compute/methods/framework/publishing/table-options';
import { confidenceSetOf } from '@compute/methods/framework/reading';
import { chiSquareP } from '@compute/numerics/distributions';
import { formatFixed } from '@shared/numbers';
import type { Estimate, ModelResult } from '@shared/result';
import { quoted } from '@shared/table-cells';
import { briefList } from '@shared/wording';
import { rowNamer } from './coefficient-rows';
import { starCount } from './estimate-rows';
import { effectsByName } from './marginal-effects';
import { publishingOf } from './method-parts';

/** Stars that a ratio larger or smaller by this factor would earn under the normal are no surprise. */
const LEEWAY = 1.25;

/** More columns than this share one clause, which gives the range of their degrees of freedom. */
const MAX_COLUMNS_APART = 3;

interface Surprise {
  name: string;
  estimate: Estimate;
  result: ModelResult;
}

function surprises(row: Estimate, result: ModelResult, options: TableOptions) {
  const { estimate, se, statistic, p } = row;
  if (estimate === null || !se || p === null) return false;
  const ratio = options.statistic === 't' && !confidenceSetOf(row, result) ? (statistic ?? 0) : estimate / se;
  const starsAt = (z: number) => starCount(chiSquareP(z * z), options.levels);
  const shown = starCount(p, options.levels);
  return shown < starsAt(ratio / LEEWAY) || shown > starsAt(ratio * LEEWAY);
}

/** "1.2", or "1.2 to 3.4". */
function spanOf(values: (number | null)[], digits: number): string {
  const known = values.filter((value) => value !== null);
  const ends = [Math.min(...known), Math.max(...known)].map((end) => Number(formatFixed(end, digits)));
  return [...new Set(ends)].join(' to ');
}

function reasonFor(found: Surprise[]): string {
  const { starsDiffer } = publishingOf(found[0].result);
  if (starsDiffer) return starsDiffer;
  const span = (key: 'df' | 'scale', digits: number) =>
    spanOf(
      found.map(({ estimate }) => estimate[key]),
      digits,
    );
  const [df, scale] = [span('df', 1), span('scale', 2)];
  const tests = found.length > 1 ? 'their t tests have' : 'its t test has';
  return `${tests} ${df} degree${df === '1' ? '' : 's'} of freedom${scale === '1' ? '' : ` and a scale of ${scale}`}`;
}

function surprisesIn(result: ModelResult, names: Map<string, string>, options: TableOptions): Surprise[] {
  const onIndex = [
    ...result.coefficients.flatMap((estimate) => {
      const name = names.get(estimate.term);
      return name === undefined ? [] : { name, estimate };
    }),
    ...result.combinations.map((estimate) => ({ name: estimate.term, estimate })),
  ];
  const shown = [
    // Nobody divides a rate or odds ratio by its standard error.
    ...(result.ratio && options.statistic !== 't' ? [] : onIndex),
    ...[...effectsByName(result)].map(([name, estimate]) => ({ name, estimate })),
  ];
  return shown
    .filter(({ estimate }) => surprises(estimate, result, options))
    .map((each) => ({ ...each, result }));
}

function clauseOn(found: Surprise[]): string {
  const names = briefList([...new Set(found.map(({ name }) => quoted(name)))]);
  const columns = namesOf([...new Set(found.map(({ result }) => result))]);
  return `${names} in ${columns}, as ${reasonFor(found)}`;
}

export function starSurpriseSentences(panels: ModelResult[][], options: TableOptions): string[] {
  const showsRatio = ['se', 't'].includes(options.statistic) || options.seconds.size > 0;
  if (!showsRatio) return [];
  const found = panels.flatMap((results) => {
    const names = rowNamer(results, options);
    return results.flatMap((result) => surprisesIn(result, names, options));
  });
  if (found.length === 0) return [];
  const apart = new Set(found.map(({ result }) => result)).size <= MAX_COLUMNS_APART;
  const groups = Map.groupBy(
    found,
    ({ result }) => publishingOf(result).starsDiffer ?? (apart ? result : 'tests'),
  );
  const clauses = [...groups.values()].map(clauseOn).join('; and for ');
  return [`The stars differ from what the ratio of estimate to standard error suggests for ${clauses}.`];
}
