// The rows of the decomposition's table, with a column for each model.
import { digitsFor } from '@shared/numbers';
import type { TableCell, TableRow } from '@shared/table';
import { BLANK, figureCell, labelledRow, numberCell } from '@shared/table-cells';
import { listInWords } from '@shared/wording';
import { attachedRow, headed } from '../framework/publishing/rows';
import type { TableOptions } from '../framework/publishing/table-options';
import {
  effectNames,
  magnitudeOf,
  marginDigits,
  partsOf,
  TWICE_THE_COVARIANCE,
  type Decomposed,
  type Naming,
} from './parts';

interface Figures {
  plugIn: number | null;
  estimate: number | null;
  simulationError: number | null;
}

/** A row's figures, for the columns that have it. */
type Line<Held> = [label: string, columns: (Held | undefined)[]];

const namingOf = ({ labels }: TableOptions): Naming => (labels ? 'label' : 'term');

/** A line for each fixed effect of any column, so that two variables never share a row. */
function byEffect<Held>(results: Decomposed[], naming: Naming, heldBy: (result: Decomposed) => Held[]) {
  const effects = [
    ...Map.groupBy(
      results.flatMap(({ fixedEffects }) => fixedEffects),
      ({ name }) => name,
    ),
  ];
  const labels = effects.map(([name, [{ label }]]) => (naming === 'label' ? label : name));
  return effects.map(([name], at): Line<Held> => [
    labels.indexOf(labels[at]) === labels.lastIndexOf(labels[at]) ? labels[at] : name,
    results.map((result) => heldBy(result)[effectNames(result, 'term').indexOf(name)]),
  ]);
}

const rowOf = <Held>([label, columns]: Line<Held>, cellOf: (held: Held) => TableCell): TableRow =>
  labelledRow(
    label,
    columns.map((held) => (held === undefined ? BLANK : cellOf(held))),
  );

function marginRows([, columns]: Line<Figures>, digits: number): TableRow[] {
  const cells = columns.map((held) => {
    const margin = held?.simulationError ?? null;
    if (margin === null) return BLANK;
    return { text: `±${numberCell(margin, marginDigits(margin, digits)).text}`, value: margin };
  });
  return cells.some(({ text }) => text) ? [attachedRow('', cells)] : [];
}

function sampleRows(results: Decomposed[], options: TableOptions, digits: number): TableRow[] {
  const count = (value: number): TableCell => ({ ...numberCell(value, 0), centred: true });
  const row = (label: string, cellOf: (result: Decomposed) => TableCell) =>
    labelledRow(label, results.map(cellOf));
  const levels = byEffect(results, namingOf(options), ({ components }) => [
    components.workers,
    components.firms,
  ]);
  const meanDigits = digitsFor(
    results.map(({ fit }) => fit.outcomeMean).filter((mean) => Math.abs(mean) > 1e-12),
    options.digits,
  );
  return [
    row('Outcome variance', ({ components }) => numberCell(components.outcomeVariance, digits)),
    ...(options.fit.has('outcomeMean')
      ? [row('Outcome mean', ({ fit }) => numberCell(fit.outcomeMean, meanDigits))]
      : []),
    ...levels.map(([name, columns]) => rowOf([`Levels of ${name}`, columns], count)),
    row('Movers', ({ components }) => count(components.movers)),
    ...(options.fit.has('n')
      ? [
          row('Observations', ({ n }) => count(n)),
          row('Observations before pruning', ({ components }) => count(components.unpruned.rows)),
        ]
      : []),
  ];
}

function regressionSection(results: Decomposed[], naming: Naming, rows: TableRow[]): TableRow[] {
  if (rows.length === 0) return [];
  const regressed = results.filter(({ coefficients }) => coefficients.length > 0);
  const names = new Set(regressed.map((result) => effectNames(result, naming)[1]));
  return headed(`Regression of ${listInWords([...names])} effects`, rows);
}

export function tableSections(results: Decomposed[], options: TableOptions, terms: TableRow[]): TableRow[][] {
  const naming = namingOf(options);
  const digits = options.digits - Math.min(0, ...results.map(magnitudeOf));
  const effects = byEffect(results, naming, (result) => partsOf(result, naming)).map(
    ([name, columns]) => [`${name} effects`, columns] satisfies Line<unknown>,
  );
  const covariances = results.map((result) => partsOf(result, naming)[2]);
  const moments: [Line<Figures>, number][] = [
    ...effects.map((line): [Line<Figures>, number] => [line, digits]),
    [['Covariance', covariances], digits],
    [['Correlation', results.map(({ components }) => components.correlation)], Math.max(2, options.digits)],
  ];
  const momentRows = (key: 'estimate' | 'plugIn') =>
    moments.flatMap(([line, decimals]) => [
      rowOf(line, (held) => figureCell(held[key], decimals)),
      ...(key === 'estimate' ? marginRows(line, decimals) : []),
    ]);
  const shareRows = (key: 'share' | 'plugInShare') =>
    [...effects, [TWICE_THE_COVARIANCE, covariances] satisfies Line<unknown>].map((line) =>
      rowOf(line, (held) => numberCell(100 * held[key], Math.max(0, options.digits - 2))),
    );
  return [
    headed('Corrected variances', momentRows('estimate')),
    headed('Plug-in variances', momentRows('plugIn')),
    headed('Corrected shares (%)', shareRows('share')),
    headed('Plug-in shares (%)', shareRows('plugInShare')),
    regressionSection(results, naming, terms),
    sampleRows(results, options, digits),
  ];
}
