import { digitsFor } from '@shared/numbers';
import type { SimulationChart, SimulationSummary } from '@shared/simulation';
import type { TableCell, TableModel } from '@shared/table';
import { BLANK, figureCell, labelledRow, numberCell } from '../../tables/cells';
import { figuresOf, POWER, type Finding, type MethodFigures } from './figures';
import { SIZE } from './methods';
import type { CheckSetup } from './run';
import { assumptionsOf, nameOf, notesOf, shortNameOf, termOf, verdictOf } from './wording';

const FINDINGS: Record<Finding, string> = {
  holds: 'Holds',
  conservative: 'Conservative',
  'over-rejects': 'Over-rejects',
  unavailable: 'Often no test',
};

const percent = (rate: number | null): number | null => (rate === null ? null : 100 * rate);

function tableOf(setup: CheckSetup, methods: MethodFigures[], draws: number): TableModel {
  const digits = digitsFor(
    methods.map(({ width }) => width && width / 10),
    3,
  );
  const error = (value: number | null, decimals: number): TableCell =>
    value === null ? BLANK : { value, text: `(${numberCell(value, decimals).text})` };
  const rows = methods.map((each) =>
    labelledRow(nameOf(each.method) + (each.method === setup.own ? ', this model’s' : ''), [
      figureCell(percent(each.rejection), 1),
      error(percent(each.rejectionError), 1),
      figureCell(each.width, digits),
      error(each.widthError, digits),
      figureCell(each.minimumDetectableEffect, digits),
      { text: FINDINGS[each.finding] },
    ]),
  );
  const headings = [
    { text: 'Rejects (%)', span: 2 },
    { text: 'Width', span: 2 },
    { text: 'Detectable effect' },
    { text: 'Size' },
  ];
  return {
    title: `Tests of ${termOf(setup)} under a true null`,
    header: [labelledRow('Method', headings)],
    sections: [rows],
    notes: notesOf(setup, methods, draws),
  };
}

function sizeChart(methods: MethodFigures[]): SimulationChart {
  const points = methods.flatMap(({ power }, x) =>
    power.slice(0, 1).map(({ rate, error }): [number, number, number] => [x, 100 * rate, 100 * error]),
  );
  return {
    title: 'Rejections of a true null',
    xLabel: 'Method',
    yLabel: 'Rejected (%)',
    whole: 100,
    categories: methods.map(({ method }) => shortNameOf(method)),
    reference: 100 * SIZE,
    series: [{ name: 'Rejected', points }],
  };
}

/** The model's own method and the main rivals, as far as the effect that all of them nearly always find. */
function powerChart(setup: CheckSetup, methods: MethodFigures[]): SimulationChart {
  const rivals = setup.kinds.includes('cr1') ? ['cr1', 'cr2', 'bootstrap'] : ['hc1', 'hc3'];
  const shown = methods.filter(
    ({ method, power }) => power.length > 0 && [setup.own, 'jackknife', ...rivals].includes(method),
  );
  const last = setup.effects.findIndex((_, j) => shown.every(({ power }) => power[j].rate >= 0.99));
  return {
    title: 'Power',
    xLabel: `True effect of ${termOf(setup)}`,
    yLabel: 'Rejected (%)',
    whole: 100,
    reference: 100 * POWER,
    series: shown.map(({ method, power }) => ({
      name: shortNameOf(method),
      points: power
        .slice(0, last > 0 ? last + 1 : undefined)
        .map(({ effect, rate, error }) => [effect, 100 * rate, 100 * error]),
    })),
  };
}

export function summarise(setup: CheckSetup, draws: number[][]): SimulationSummary {
  const { kinds, bootstrap, effects, scheme, skipped, values } = setup;
  const names: MethodFigures['method'][] = bootstrap ? [...kinds, 'bootstrap'] : kinds;
  const methods = names.map((method, place) => figuresOf(method, place, draws, effects));
  return {
    verdict: verdictOf(setup, methods, draws.length),
    figures: {
      term: termOf(setup),
      scheme: values.scheme,
      assumptions: assumptionsOf(setup),
      ...('errors' in scheme && { rho: scheme.errors.shares, serial: scheme.errors.serial }),
      methods: Object.fromEntries(methods.map(({ method, ...figures }) => [method, figures])),
      skipped,
    },
    table: tableOf(setup, methods, draws.length),
    charts: [sizeChart(methods), powerChart(setup, methods)],
  };
}
