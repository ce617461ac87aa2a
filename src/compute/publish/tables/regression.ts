import type { SpecifiedResult } from '@compute/methods/framework/publishing/columns';
import { headed } from '@compute/methods/framework/publishing/rows';
import type { Seconds, TableOptions } from '@compute/methods/framework/publishing/table-options';
import { inRatios } from '@compute/methods/framework/ratios';
import type { FailedModel, ModelResult } from '@shared/result';
import { panelLetter, type TableModel, type TableRow, type TableSpec } from '@shared/table';
import type { Adjustment } from '@shared/table-adjustment';
import { BLANK, labelledRow } from '@shared/table-cells';
import { alignResult } from './align';
import { coefficientRows } from './coefficient-rows';
import { arrangeTerms } from './compact/index';
import type { Line } from './estimate-rows';
import { fitRows } from './fit-rows';
import { outcomeNames, sharedHeadings, spanningRow } from './header';
import { combinationRows, testRows } from './hypothesis-rows';
import { kindsOf, methodNotes, ownTableOf, spread, titleFor, withoutBlocks } from './kinds';
import { marginalEffectNotes, marginalEffectRows } from './marginal-effects';
import { methodRows } from './method-parts';
import { tableOptions } from './options';
import { unlistedRows } from './pooled-rows';
import { estimatorRows, scaleHeadings } from './scales';
import { fixedEffectRows, yesNoRows } from './yes-no-rows';

/** What the results alone do not give. `ids` and `seconds` run parallel to them. */
interface Extras {
  /** What the spec calls each model. By default, its name. */
  ids?: string[];
  seconds?: (ModelResult | FailedModel)[];
  /** `ids` are those of the adjustment's models. */
  adjusted?: { adjustment: Adjustment; ids: string[] };
}

interface Panel {
  title?: string;
  ids: string[];
  /** Each is named as the notes refer to its column. */
  results: SpecifiedResult[];
}

function arrange(
  spec: TableSpec,
  results: SpecifiedResult[],
  { ids = results.map(({ name }) => name), seconds: others }: Extras,
) {
  const seconds: Seconds = new Map();
  const panels = (spec.panels ?? [{ label: '', models: ids }]).map(({ label, models }, index): Panel => {
    const letter = spec.panels ? panelLetter(index) : '';
    const places = spec.panels
      ? models.map((id) => ids.indexOf(id)).filter((at) => at >= 0)
      : [...ids.keys()];
    const named = places.map((at, column) => {
      const ratios = spec.ratios ?? results[at].spec?.ratios;
      const result = {
        ...inRatios(results[at], ratios),
        ...((letter || spec.numbered) && { name: `${letter}(${column + 1})` }),
      };
      const second = others && ('error' in others[at] ? others[at] : inRatios(others[at], ratios));
      if (second) seconds.set(result, { ...second, name: result.name });
      return result;
    });
    const title = letter && [`Panel ${letter}`, label].filter(Boolean).join(': ');
    return { title, ids: places.map((at) => ids[at]), results: named };
  });
  return { panels: panels.filter((panel) => panel.results.length > 0), seconds };
}

function adjustedColumns(panels: Panel[], { adjustment, ids }: Required<Extras>['adjusted']) {
  const columns = panels.flatMap((panel) =>
    panel.results.flatMap((result, column) => {
      const at = ids.indexOf(panel.ids[column]);
      return at < 0 ? [] : [[result, adjustment.models[at].adjusted] as const];
    }),
  );
  return { ...adjustment, byColumn: new Map(columns) };
}

/** In a table of panels, a row stands only in the panels that fill it. */
function customRows({ customRows: rows = [], panels }: TableSpec, ids: string[]): TableRow[] {
  return rows
    .map(({ label, cells }) =>
      labelledRow(
        label,
        ids.map((id) => ({ text: Object.hasOwn(cells, id) ? cells[id] : '' })),
      ),
    )
    .filter(({ cells }) => cells.slice(panels ? 1 : 0).some(({ text }) => text));
}

function regressionSections(
  results: SpecifiedResult[],
  all: ModelResult[],
  custom: TableRow[],
  options: TableOptions,
): Line[][] {
  return [
    coefficientRows(results, options),
    combinationRows(results, options),
    marginalEffectRows(results, options),
    [
      ...methodRows('terms', results, options),
      ...unlistedRows(results),
      ...yesNoRows(results, options),
      ...fixedEffectRows(results, options),
      ...custom,
    ],
    [
      ...testRows(results, options),
      ...methodRows('tests', results, options),
      ...methodRows('statistics', results, options),
    ],
    [...estimatorRows(results, all), ...fitRows(results, options)],
  ];
}

/** Each kind of column has its own sections. The user's rows stand among a regression's, or else last. */
function panelSections(
  { ids, results }: Panel,
  all: ModelResult[],
  spec: TableSpec,
  options: TableOptions,
): Line[][] {
  const custom = customRows(spec, ids);
  const isPlain = !results.some(ownTableOf);
  const regressions = all.filter((result) => !ownTableOf(result));
  const sections = kindsOf(results).flatMap(([table, own]) => {
    const blocks = table
      ? table.sections(own, options, coefficientRows(own, withoutBlocks(options)))
      : regressionSections(own, regressions, isPlain ? custom : [], options);
    if (isPlain) return blocks;
    return blocks
      .filter((rows) => rows.length > 0)
      .map((rows, at) => (table || at > 0 ? rows : headed('Regression of the outcome', rows)))
      .map((rows) => rows.map((row) => spread(row, own, results)));
  });
  return [...sections, isPlain ? [] : custom].filter((rows) => rows.length > 0);
}

/** Fills a short row to `width` models and, for statistics set beside, gives each model two columns. */
function finish({ aside, ...row }: Line, width: number, beside: boolean, isHeading = false): TableRow {
  const [label, ...own] = row.cells;
  const covered = own.reduce((sum, { span = 1 }) => sum + span, 0);
  const cells = [...own, ...Array.from({ length: width - covered }, () => BLANK)];
  if (!beside) return { ...row, cells: [label, ...cells] };
  const doubled = cells.flatMap((cell, column) =>
    isHeading ? { ...cell, span: 2 * (cell.span ?? 1) } : [cell, aside?.[column] ?? BLANK],
  );
  return { ...row, cells: [label, ...doubled] };
}

/** One column per result, in the order given, or in the spec's panels. */
export function buildRegressionTable(
  chosen: TableSpec,
  fitted: SpecifiedResult[],
  extras: Extras = {},
): TableModel {
  const { shown: spec, results, spellings } = arrangeTerms(chosen, fitted);
  const others = extras.seconds?.map((each) => ('error' in each ? each : alignResult(each, spellings)));
  const { title, label, notes = '', spanners = [], outcomes = true } = spec;
  const ownNotes = notes.split(/[\r\n]+/).flatMap((line) => line.trim() || []);
  const { panels, seconds } = arrange(spec, results, { ...extras, seconds: others });
  if (panels.length === 0) return { title, header: [], sections: [], notes: ownNotes };

  const adjusted = extras.adjusted && adjustedColumns(panels, extras.adjusted);
  const options = { ...tableOptions(spec, seconds), adjusted };
  const byPanel = panels.map((panel) => panel.results);
  const width = Math.max(...byPanel.map(({ length }) => length));
  const heading = (texts: string[]) => finish(spanningRow(texts), width, options.beside, true);
  const headingOf = (id: string) => spanners.find(({ models }) => models.includes(id))?.label ?? '';
  // Headings on which the panels differ go inside each panel.
  const tiers = [
    panels.map(({ ids }) => ids.map(headingOf)),
    ...(outcomes ? [outcomeNames(byPanel, options.labels)] : []),
    scaleHeadings(byPanel),
  ]
    .filter((tier) => tier.flat().some(Boolean))
    .map((tier) => ({ tier, shared: sharedHeadings(tier) }));
  const names = Array.from({ length: width }, (_, column) => ({
    text: spec.panels ? `(${column + 1})` : byPanel[0][column].name,
  }));

  const sections = panels.flatMap((panel, index) => {
    const blocks = panelSections(panel, results, spec, options).map((rows) =>
      rows.map((row) => finish(row, width, options.beside)),
    );
    if (!panel.title) return blocks;
    const span = 1 + width * (options.beside ? 2 : 1);
    const own = tiers.filter(({ tier, shared }) => !shared && tier[index].some(Boolean));
    return [
      [
        { cells: [{ text: panel.title, bold: true, span }] },
        ...own.map(({ tier }) => heading(tier[index])),
        ...blocks.flat(),
      ],
    ];
  });
  return {
    title: titleFor(title, results),
    ...(label && { label }),
    header: [
      ...tiers.flatMap(({ shared }) => (shared ? heading(shared) : [])),
      finish(labelledRow('', names), width, options.beside, true),
    ],
    sections,
    notes: [...methodNotes(byPanel, options), ...marginalEffectNotes(byPanel.flat()), ...ownNotes],
  };
}
