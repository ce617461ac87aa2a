import { agreeingSets } from '@compute/inference/cross-validation/comparable';
import type { TableOptions } from '@compute/methods/framework/publishing/table-options';
import { isTie } from '@compute/studies/compare/compare';
import { digitsFor, formatFixed } from '@shared/numbers';
import { ccvLabel, type ModelResult } from '@shared/result';
import type { FitRow, TableRow } from '@shared/table';
import { labelledRow, numberCell } from '@shared/table-cells';

export const BEST_MARK = '†';

/** A centred outcome's mean is zero but for this, and must not claim more decimals. */
const ROUNDING_NOISE = 1e-12;

const CENTRED: FitRow[] = ['n', 'clusters', 'logLikelihood'];

type Statistic = (result: ModelResult) => number | null;

interface Criterion {
  key: FitRow;
  label: string;
  value: Statistic;
  /** For the note under the table. */
  meaning: string;
}

const ccvIfCalled = (label: string) => (result: ModelResult) =>
  ccvLabel(result) === label ? result.fit.ccv : null;

const LEFT_OUT: Criterion[] = [
  {
    key: 'cv',
    label: 'CV',
    value: (result) => result.fit.cv,
    meaning: 'each observation from all the others',
  },
  { key: 'ccv', label: 'CCV', value: ccvIfCalled('CCV'), meaning: 'each cluster from all the others' },
  {
    key: 'ccv',
    label: 'WCCV',
    value: ccvIfCalled('WCCV'),
    meaning: 'each cluster from all the others, net of the fixed effects nested in it',
  },
];

/** Sums of squares and deviances never share a row. */
const CRITERIA = [false, true].flatMap((isDeviance) =>
  LEFT_OUT.map(({ key, label, value, meaning }): Criterion => ({
    key,
    label: isDeviance ? `${label} deviance` : label,
    value: (result) => ((result.fit.deviance !== undefined) === isDeviance ? value(result) : null),
    meaning: `the ${isDeviance ? 'deviance' : 'sum of squared errors'} in predicting ${meaning}`,
  })),
);

export function criteriaOf(results: ModelResult[], { fit }: TableOptions): Criterion[] {
  return CRITERIA.filter(
    ({ key, value }) => fit.has(key) && results.some((result) => value(result) !== null),
  );
}

/** The sets of two or more comparable models that have the statistic. Only these have a best. */
export function contests(results: ModelResult[], value: Statistic): ModelResult[][] {
  const entrants = results.filter((result) => value(result) !== null);
  return agreeingSets(entrants, (result) => result).filter((set) => set.length > 1);
}

/** Five significant digits, and more if the best would otherwise print like a rival. */
function digitsAmong(values: number[]): number {
  const lowest = Math.min(...values);
  let digits = lowest > 0 ? Math.min(20, Math.max(0, 4 - Math.floor(Math.log10(lowest)))) : 0;
  const looksBest = (value: number) => formatFixed(value, digits) === formatFixed(lowest, digits);
  while (digits < 20 && values.some((value) => !isTie(value, lowest) && looksBest(value))) digits++;
  return digits;
}

function criterionRow(results: ModelResult[], { label, value }: Criterion): TableRow {
  const sets = contests(results, value);
  const cells = results.map((result) => {
    const own = value(result);
    if (own === null) return numberCell(null, 0);
    const field = sets.find((set) => set.includes(result))?.flatMap((rival) => value(rival) ?? []);
    const cell = { ...numberCell(own, digitsAmong(field ?? [own])), centred: true };
    return field && isTie(own, Math.min(...field)) ? { ...cell, mark: BEST_MARK, bold: true } : cell;
  });
  return labelledRow(label, cells);
}

function clusterCounts(results: ModelResult[]) {
  const variables = [...new Set(results.flatMap((result) => result.clusterBy))];
  return variables.map((variable) => ({
    key: 'clusters' as const,
    label: variables.length === 1 ? 'Clusters' : `Clusters (${variable})`,
    value: (result: ModelResult) => result.clusters[result.clusterBy.indexOf(variable)] ?? null,
    digits: 0,
  }));
}

/** The rows at the foot of the table. One that no model has a figure for is left out. */
export function fitRows(results: ModelResult[], options: TableOptions): TableRow[] {
  const shareDigits = Math.max(2, options.digits);
  const meanDigits = digitsFor(
    results.map(({ fit }) => fit.outcomeMean).filter((mean) => Math.abs(mean) > ROUNDING_NOISE),
    options.digits,
  );
  const statistics: { key: FitRow; label: string; value: Statistic; digits: number }[] = [
    {
      key: 'outcomeMean',
      label: 'Outcome mean',
      value: (result) => result.fit.outcomeMean,
      digits: meanDigits,
    },
    { key: 'n', label: 'Observations', value: (result) => result.n, digits: 0 },
    ...clusterCounts(results),
    { key: 'r2', label: 'R²', value: (result) => result.fit.r2, digits: shareDigits },
    {
      key: 'withinR2',
      label: 'Within R²',
      value: (result) => (result.fixedEffects.length > 0 ? result.fit.withinR2 : null),
      digits: shareDigits,
    },
    { key: 'pseudoR2', label: 'Pseudo-R²', value: ({ fit }) => fit.pseudoR2 ?? null, digits: shareDigits },
    {
      key: 'logLikelihood',
      label: 'Log-likelihood',
      value: ({ fit }) => fit.logLikelihood ?? null,
      digits: 1,
    },
  ];
  const rows = statistics
    .filter(({ key }) => options.fit.has(key))
    .map(({ key, label, value, digits }) =>
      labelledRow(
        label,
        results.map((result) => ({
          ...numberCell(value(result), digits),
          ...(CENTRED.includes(key) && { centred: true }),
        })),
      ),
    );
  return [
    ...rows.filter(({ cells }) => cells.some((cell) => cell.value !== undefined)),
    ...criteriaOf(results, options).map((criterion) => criterionRow(results, criterion)),
  ];
}
