import { figure, percent, printEstimate } from '../print-estimate';
import type { Band, Estimate, ModelResult } from '../result';
import { rangeOf } from './bands';
import type { LegendEntry } from './echarts';
import type { EventData, EventPoint } from './event-chart';

/** A coefficient or combination as a point with both of its intervals. */
export function bandPoint(result: ModelResult, band: Band | undefined, term: string): EventPoint {
  const row = [...result.coefficients, ...result.combinations].find((each) => each.term === term);
  const interval = band?.intervals.find((each) => each.term === term);
  return estimatePoint(term, row, interval, result.level);
}

export function estimatePoint(
  term: string,
  row: Estimate | undefined,
  interval: Pick<Estimate, 'lower' | 'upper'> | undefined,
  level: number,
): EventPoint {
  if (!row || row.estimate === null) {
    const tip: EventPoint['tip'] = { title: term, lines: [['Estimate', 'omitted']] };
    return { label: term, value: null, pointwise: null, simultaneous: null, tip };
  }
  const own = printEstimate(row);
  const joint = printEstimate({ ...row, lower: null, upper: null, ...interval });
  const lines: EventPoint['tip']['lines'] = [
    ['Estimate', own.estimate],
    ['Std. error', own.se],
    [`${percent(level)} pointwise`, `${own.lower} to ${own.upper}`],
  ];
  if (rangeOf(interval)) lines.push([`${percent(level)} simultaneous`, `${joint.lower} to ${joint.upper}`]);
  return {
    label: term,
    value: row.estimate,
    pointwise: rangeOf(row),
    simultaneous: rangeOf(interval),
    tip: { title: term, lines },
  };
}

export function bandLegend({ points }: EventData, level: number, band?: Band): LegendEntry[] {
  const entries: LegendEntry[] = [];
  if (points.some(({ pointwise }) => pointwise))
    entries.push({ mark: 'line', band: 'pointwise', text: `${percent(level)} pointwise` });
  const critical = band?.critical ? ` (sup-t ${figure(band.critical, 2)}, normal scale)` : '';
  if (points.some(({ simultaneous }) => simultaneous))
    entries.push({ mark: 'band', band: 'simultaneous', text: `${percent(level)} simultaneous${critical}` });
  if (points.some(({ reference }) => reference)) entries.push({ mark: 'hollow', text: 'Reference' });
  return entries;
}
