// What can be asked of any result, whatever method made it. The methods answer through `reading-hooks.ts`.
import type { IntervalRow } from '@shared/charts/interval-chart';
import type { ConfidenceSet } from '@shared/confidence-set';
import type { ModelSpec } from '@shared/model';
import { intervalRows, percent, printSet } from '@shared/print-estimate';
import type { Coefficient, Estimate, ModelResult } from '@shared/result';
import { COMMON_FIT_ROWS } from '@shared/table';
import { ALL_METHODS, methodsIn, methodsOf } from './lookup';
import type { AnyMethod } from './method';
import type { Absence, Link, MethodFigure, Reading, SecondTest } from './reading-hooks';

/** The hooks of the result's methods. A wrapper's take the place of those of the method that it wraps. */
const readingOf = (result: ModelResult): Reading =>
  methodsIn(result).reduce((all, { reading }) => ({ ...all, ...reading }), {});

export const linkOf = (result: ModelResult): Link | undefined => readingOf(result).link;

/** Why a term has no figures, where the cause is the method's own. */
export const ownAbsenceOf = (term: string, result: ModelResult): Absence | undefined =>
  readingOf(result).absence?.(result, term);

/** Why a coefficient has no figures, if it has none. */
export function absenceOf({ term, omitted }: Coefficient, result: ModelResult): string | undefined {
  return ownAbsenceOf(term, result)?.reason ?? (omitted ? 'Omitted: collinear with other terms' : undefined);
}

/** Whether some coefficient has a confidence set in place of its interval. */
export const hasConfidenceSets = (result: ModelResult): boolean =>
  result.coefficients.some((row) => confidenceSetOf(row, result));

/** The set that stands in place of this estimate's interval, if one does. */
export const confidenceSetOf = ({ term }: Pick<Estimate, 'term'>, result: ModelResult) =>
  readingOf(result).confidenceSet?.(result, term);

/** The test that stands beneath this estimate, even if it could not be computed. */
export const secondTestOf = ({ term }: Pick<Estimate, 'term'>, result: ModelResult) =>
  readingOf(result).secondTest?.(result, term);

/** The same, but only where it has a set to show. */
export function secondSetOf(
  row: Pick<Estimate, 'term'>,
  result: ModelResult,
): (SecondTest & { confidenceSet: ConfidenceSet }) | undefined {
  const test = secondTestOf(row, result);
  return test?.confidenceSet ? { ...test, confidenceSet: test.confidenceSet } : undefined;
}

/** The names of the second tests in these results. A table's `andersonRubin` key shows or hides their rows. */
export function secondTestNames(results: ModelResult[]): string[] {
  const tests = results.flatMap((result) => result.coefficients.map((row) => secondTestOf(row, result)));
  return [...new Set(tests.flatMap((test) => test?.name ?? []))];
}

/** An empty set is named, and has nothing to draw. */
function secondSetRows(row: Estimate, result: ModelResult): IntervalRow[] {
  const test = secondSetOf(row, result);
  if (!test || row.estimate === null) return [];
  const set = test.confidenceSet;
  const details: IntervalRow['details'] = [[`${percent(result.level)} set`, printSet(set, row)]];
  const drawn = { label: `${test.name} set`, value: row.estimate, lower: null, upper: null, details };
  if (set.length === 0) return [{ ...drawn, label: `${drawn.label}: empty`, heading: true }];
  return [{ ...drawn, unbounded: set, quiet: true }];
}

/** An estimate in an interval chart: its interval or set, and then any second set. None if it was omitted. */
export const chartRowsOf = (label: string, row: Estimate, result: ModelResult): IntervalRow[] => [
  ...intervalRows(label, row, result.level, confidenceSetOf(row, result)),
  ...secondSetRows(row, result),
];

/** Whether its method treats terms in bulk, even if this model keeps them all separate. */
export const poolsTerms = (result: ModelResult): boolean => 'pooled' in readingOf(result);

/** The terms that were treated in bulk, such as by grouping or selecting them. */
export const pooledTerms = (result: ModelResult): Set<string> => new Set(readingOf(result).pooled?.(result));

/** Whether its coefficients are only the parts of an overall effect. */
export const hasOverall = (result: ModelResult): boolean => 'overall' in readingOf(result);

export const overallOf = (result: ModelResult): Coefficient | undefined =>
  readingOf(result).overall?.(result);

export const silentControlsOf = (result: ModelResult): string[] =>
  readingOf(result).silentControls?.(result) ?? [];

/** Any overall effect, the result's own coefficients, and then those that its method keeps apart. */
export function allCoefficients(result: ModelResult): Coefficient[] {
  const own = new Set(result.coefficients.map(({ term }) => term));
  const further = readingOf(result).furtherCoefficients?.(result) ?? [];
  const overall = overallOf(result);
  return [
    ...(overall && !own.has(overall.term) ? [overall] : []),
    ...result.coefficients,
    ...further.filter(({ term }) => !own.has(term)),
  ];
}

/** Whether its coefficients are of something other than the outcome, and so stay out of the usual views. */
export const standsApart = (result: ModelResult): boolean => !!methodsIn(result)[0].publish.table;

/** The kind of figure that every regression has. */
export const COEFFICIENT_PLOT = 'coefficients';

const figuresOf = (methods: readonly AnyMethod[]): Map<string, MethodFigure> =>
  new Map(methods.flatMap(({ reading }) => Object.entries(reading?.figures ?? {})));

/** The methods' studies that have a figure, whose kind is the study's key. */
const drawnStudies = (methods: readonly AnyMethod[]) =>
  methods
    .flatMap(({ studies = {} }) => Object.entries(studies))
    .flatMap(([kind, study]) => (study.figure ? { kind, study, name: study.figure.name } : []));

/** The name of every kind of figure, such as "Coefficients". */
export const FIGURE_NAMES: Record<string, string> = {
  [COEFFICIENT_PLOT]: 'Coefficients',
  ...Object.fromEntries([...figuresOf(ALL_METHODS)].map(([kind, { name }]) => [kind, name])),
  ...Object.fromEntries(drawnStudies(ALL_METHODS).map(({ kind, name }) => [kind, name])),
};

/** The kinds of figure that the model's methods add. */
export const ownFigureKinds = (model: ModelSpec): string[] => [...figuresOf(methodsOf(model)).keys()];

export const figureKindsOf = (model: ModelSpec): string[] => [
  ...(methodsOf(model)[0].publish.table ? [] : [COEFFICIENT_PLOT]),
  ...ownFigureKinds(model),
  ...drawnStudies(methodsOf(model)).flatMap(({ kind, study }) =>
    study.appliesTo?.(model) === false ? [] : kind,
  ),
];

export const ownFigureOf = (result: ModelResult, kind: string): MethodFigure | undefined =>
  figuresOf(methodsIn(result)).get(kind);

/** The keys that the methods add to a table's `fit`, with their labels. */
export const METHOD_FIT_ROWS: Record<string, string> = Object.fromEntries(
  ALL_METHODS.flatMap(({ reading }) => Object.entries(reading?.fitRows ?? {})),
);

/** Every key of a table's `fit`, with its label. */
export const FIT_ROW_NAMES: Record<string, string> = { ...COMMON_FIT_ROWS, ...METHOD_FIT_ROWS };
export const FIT_ROWS = Object.keys(FIT_ROW_NAMES);
export const DEFAULT_FIT_ROWS = FIT_ROWS.filter((row) => row !== 'outcomeMean');
