import { formatFixed } from '@shared/numbers';
import { ccvLabel, type ModelResult } from '@shared/result';
import type { TableRow } from '@shared/table';
import { isTie } from '../selection/compare';
import { agreeingSets } from '../selection/compare-aspects';
import { labelledRow, numberCell } from './cells';

export const BEST_MARK = '†';

type Statistic = (result: ModelResult) => number | null;

interface Criterion {
  label: string;
  value: Statistic;
  /** For the note under the table. */
  meaning: string;
}

const ccvIfCalled = (label: string) => (result: ModelResult) =>
  ccvLabel(result) === label ? result.fit.ccv : null;

const CRITERIA: Criterion[] = [
  {
    label: 'CV',
    value: (result) => result.fit.cv,
    meaning: 'the sum of squared errors in predicting each observation from all the others',
  },
  {
    label: 'CCV',
    value: ccvIfCalled('CCV'),
    meaning: 'the sum of squared errors in predicting each cluster from all the others',
  },
  {
    label: 'WCCV',
    value: ccvIfCalled('WCCV'),
    meaning:
      'the sum of squared errors in predicting each cluster from all the others, net of the fixed effects nested in it',
  },
];

export function criteriaOf(results: ModelResult[]): Criterion[] {
  return CRITERIA.filter(({ value }) => results.some((result) => value(result) !== null));
}

/** The sets of two or more comparable models that have the statistic. Only these have a best. */
export function contests(results: ModelResult[], value: Statistic): ModelResult[][] {
  const entrants = results.filter((result) => value(result) !== null);
  return agreeingSets(entrants, (result) => result).filter((set) => set.length > 1);
}

/** Five significant digits, and more if the best would otherwise print like a rival. */
function criterionDigits(values: number[]): number {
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
    const cell = numberCell(own, criterionDigits(field ?? [own]));
    return field && isTie(own, Math.min(...field)) ? { ...cell, mark: BEST_MARK, bold: true } : cell;
  });
  return labelledRow(label, cells);
}

function clusterCounts(results: ModelResult[]) {
  const variables = [...new Set(results.flatMap((result) => result.clusterBy))];
  return variables.map((variable) => ({
    label: variables.length === 1 ? 'Clusters' : `Clusters (${variable})`,
    value: (result: ModelResult) => result.clusters[result.clusterBy.indexOf(variable)] ?? null,
    digits: 0,
  }));
}

/** The rows at the foot of the table. One that no model has a figure for is left out. */
export function fitRows(results: ModelResult[], digits: number): TableRow[] {
  const shareDigits = Math.max(2, digits);
  const statistics: { label: string; value: Statistic; digits: number }[] = [
    { label: 'Observations', value: (result) => result.n, digits: 0 },
    ...clusterCounts(results),
    { label: 'R²', value: (result) => result.fit.r2, digits: shareDigits },
    {
      label: 'Within R²',
      value: (result) => (result.fixedEffects.length > 0 ? result.fit.withinR2 : null),
      digits: shareDigits,
    },
  ];
  const rows = statistics.map(({ label, value, digits }) =>
    labelledRow(
      label,
      results.map((result) => numberCell(value(result), digits)),
    ),
  );
  return [
    ...rows.filter(({ cells }) => cells.some((cell) => cell.value !== undefined)),
    ...criteriaOf(results).map((criterion) => criterionRow(results, criterion)),
  ];
}
