import { bandPoint } from '@shared/charts/band-points';
import type { EventData } from '@shared/charts/event-chart';
import { trueMinus } from '@shared/numbers';
import { neutralOf, type Band, type ModelResult } from '@shared/result';

/** A band's points. The numbered levels of one factor are labelled by number, on an axis of its name. */
export function bandData(result: ModelResult, band: Band): EventData {
  const points = band.intervals.map(({ term }) => bandPoint(result, band, term));
  const parts = points.map(({ label }) => /^([^=:]+)=(-?[\d.]+)$/.exec(label) ?? []);
  const factor = parts.at(0)?.[1];
  const axis = { yName: result.ratio ?? '', neutral: neutralOf(result) };
  if (!factor || parts.some(([, name]) => name !== factor)) return { points, xName: '', ...axis };
  return {
    points: points.map((point, index) => ({ ...point, label: trueMinus(parts[index][2]) })),
    xName: factor,
    ...axis,
  };
}
