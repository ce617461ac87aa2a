import { uniqueBy } from '@shared/lists';
import { formatP } from '@shared/numbers';
import type { JointTest, ModelResult } from '@shared/result';
import type { TableCell, TableRow } from '@shared/table';
import { namesOf } from '../selection/compare-aspects';
import { BLANK, figureCell, labelledRow, namer, NOT_AVAILABLE } from './cells';
import { estimateRows, type Line } from './estimate-rows';
import type { TableOptions } from './options';

/** Combinations of one name share a row. */
export function combinationRows(results: ModelResult[], options: TableOptions): Line[] {
  const names = new Set(results.flatMap(({ combinations }) => combinations.map(({ term }) => term)));
  return [...names].flatMap((name) => {
    const find = ({ combinations }: ModelResult) => combinations.find(({ term }) => term === name);
    return estimateRows(name, results, find, options, NOT_AVAILABLE);
  });
}

function statisticCell(test: JointTest | undefined): TableCell {
  return test ? figureCell(test.statistic, 2) : BLANK;
}

function jointPCell(test: JointTest | undefined): TableCell {
  return !test || test.p === null ? BLANK : { text: `[${formatP(test.p)}]`, value: test.p };
}

function firstStageRows(results: ModelResult[], useLabels: boolean): TableRow[] {
  const endogenous = uniqueBy(
    results.flatMap(({ firstStages = [], coefficients }) =>
      coefficients.filter(({ term }) => firstStages.some((stage) => stage.term === term)),
    ),
    ({ term }) => term,
  );
  const nameOf = namer(endogenous, useLabels);
  return endogenous.map((each) =>
    labelledRow(
      endogenous.length > 1 ? `First-stage F: ${nameOf(each)}` : 'First-stage F',
      results.map(({ firstStages }) =>
        statisticCell(firstStages?.find(({ term }) => term === each.term)?.test),
      ),
    ),
  );
}

/** Each joint test's F over its p-value, then the first stages' F. */
export function testRows(results: ModelResult[], options: TableOptions): TableRow[] {
  const names = new Set(results.flatMap(({ tests }) => tests.map(({ name }) => name)));
  const joint = [...names].flatMap((name) => {
    const tests = results.map((result) => result.tests.find((test) => test.name === name));
    return [
      labelledRow(`Joint F: ${name}`, tests.map(statisticCell)),
      { ...labelledRow('', tests.map(jointPCell)), attached: true },
    ];
  });
  return [
    ...(options.fit.has('tests') ? joint : []),
    ...(options.fit.has('firstStageF') ? firstStageRows(results, options.labels) : []),
  ];
}

/** What the note under the table says of these rows, and of event time. */
export function hypothesisSentences(results: ModelResult[], { fit }: TableOptions): string[] {
  const designs = Map.groupBy(
    results.filter(({ eventStudy }) => eventStudy),
    ({ eventStudy }) => {
      const periods = eventStudy?.periods ?? [];
      const pooled = periods.filter((each) => each.pooled).map(({ period }) => period);
      const reference = periods.find(({ term }) => term === null)?.period;
      const pooling =
        pooled.length > 0 ? `, and periods further out are pooled into ${pooled.join(' and ')}` : '';
      return `event time ${reference} is the reference${pooling}`.replaceAll('-', '−');
    },
  );
  return [
    ...[...designs].map(([words, columns]) => `In ${namesOf(columns)}, ${words}.`),
    ...(fit.has('tests') && results.some(({ tests }) => tests.length > 0)
      ? ['A joint F tests that its terms are all zero, with the p-value in brackets.']
      : []),
    ...(fit.has('firstStageF') && results.some(({ firstStages }) => firstStages?.length)
      ? ['The first-stage F tests the excluded instruments, with the column’s kind of standard error.']
      : []),
  ];
}
