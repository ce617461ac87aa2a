import { bandPoint } from '@shared/charts/band-points';
import type { EventPoint } from '@shared/charts/event-chart';
import { trueMinus } from '@shared/numbers';
import { neutralOf, type Band, type ModelResult } from '@shared/result';
import type { EventPeriod } from './result';

const NO_INTERVALS = { pointwise: null, simultaneous: null };
const MAX_PLACES = 400;

/** One point for each period. Those with no rows keep their place, so that the axis is even. */
export function eventPoints(result: ModelResult, periods: EventPeriod[], band?: Band): EventPoint[] {
  const present = periods.map(({ period }) => period);
  const span = present[present.length - 1] - present[0] + 1;
  const places = span > MAX_PLACES ? present : Array.from({ length: span }, (_, index) => present[0] + index);
  const onset = places.find((place) => place >= 0);
  const neutral = neutralOf(result) ?? 0;
  return places.map((place): EventPoint => {
    const found = periods.find(({ period }) => period === place);
    const label = (found?.pooled ? (place < 0 ? '≤' : '≥') : '') + trueMinus(String(place));
    const title = `Period ${label}`;
    const common = { label, onset: place === onset };
    if (found?.term) {
      const point = bandPoint(result, band, found.term);
      return { ...point, ...common, tip: { ...point.tip, title } };
    }
    const lines: EventPoint['tip']['lines'] = [['Estimate', found ? `${neutral}, the reference` : 'no rows']];
    return {
      ...NO_INTERVALS,
      ...common,
      value: found ? neutral : null,
      reference: !!found,
      tip: { title, lines },
    };
  });
}
