// How a note says which columns it speaks of.
import { namesOf } from '@compute/inference/cross-validation/comparable';
import type { ModelSpec } from '@shared/model';
import type { Estimation, ModelResult } from '@shared/result';

/** A result with the model that gave it, which holds the choices that a result does not repeat. */
export interface SpecifiedResult<Options = unknown> extends ModelResult {
  spec?: ModelSpec & Options;
}

export const specified = (model: { spec: ModelSpec; estimation: Estimation }): SpecifiedResult => ({
  ...model.estimation.result,
  spec: model.spec,
});

export type Describe = (result: SpecifiedResult) => string;

/** One phrase if it holds for every column, and otherwise each phrase with its columns. */
export function byColumn<Own extends SpecifiedResult>(
  results: Own[],
  describe: (result: Own) => string,
): string {
  const phrases = [...Map.groupBy(results, describe)];
  if (phrases.length === 1) return phrases[0][0];
  return phrases.map(([phrase, columns]) => `${phrase}, in ${namesOf(columns)}`).join('; ');
}

/** A sentence for each distinct clause, led by its columns unless it holds for all. A clause starts with a word. */
export function sentencesByColumn<Own extends SpecifiedResult>(
  results: Own[],
  describe: (result: Own) => string,
): string[] {
  return [...Map.groupBy(results, describe)]
    .filter(([clause]) => clause)
    .map(([clause, columns]) =>
      columns.length < results.length
        ? `In ${namesOf(columns)}, ${clause}.`
        : `${clause[0].toUpperCase()}${clause.slice(1)}.`,
    );
}
