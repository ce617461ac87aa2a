// What a table says where its columns are not all effects on the outcome in its own units.
import { methodsIn } from '@compute/methods/framework/lookup';
import { sentencesByColumn } from '@compute/methods/framework/publishing/columns';
import { hasRow, type TableOptions } from '@compute/methods/framework/publishing/table-options';
import { linkOf } from '@compute/methods/framework/reading';
import { INTERCEPT, type ModelResult } from '@shared/result';
import type { TableRow } from '@shared/table';
import { headerRow } from '@shared/table-cells';

/** A heading for each column, panel by panel. They are blank unless some column shows ratios. */
export function scaleHeadings(panels: ModelResult[][]): string[][] {
  const plain = panels.flat().some(({ ratio }) => ratio) ? 'Coefficient' : '';
  return panels.map((results) => results.map(({ ratio }) => ratio ?? plain));
}

/** Names each column's estimator, if the coefficients of `all` the table's columns are on different scales. */
export function estimatorRows(results: ModelResult[], all: ModelResult[]): TableRow[] {
  if (new Set(all.map((result) => linkOf(result)?.index)).size < 2) return [];
  const names = results.map((result) => methodsIn(result)[0].words.label);
  return [headerRow('Estimator', names)];
}

export function ratioSentences(results: ModelResult[], options: TableOptions): string[] {
  const shown = results.filter(({ ratio }) => ratio);
  if (shown.length === 0) return [];
  const { statistic, seconds } = options;
  const errors =
    statistic === 'se' || seconds.size > 0 ? ' has a standard error by the delta method, and' : '';
  const hasIntercept = shown.some(({ coefficients }) =>
    coefficients.some((each) => each.term === INTERCEPT && hasRow(each, options)),
  );
  return [
    ...sentencesByColumn(results, ({ ratio }) =>
      ratio ? `coefficients are exponentiated to give ${ratio.toLowerCase()}s` : '',
    ),
    `A ratio${errors} is tested against 1.`,
    ...(shown.some(({ marginalEffects }) => marginalEffects?.length)
      ? ['Marginal effects are not exponentiated.']
      : []),
    ...(hasIntercept ? ['An exponentiated intercept is the baseline, and not a ratio.'] : []),
  ];
}
