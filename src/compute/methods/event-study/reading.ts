import { bandLegend } from '@shared/charts/band-points';
import { eventChart, type EventData } from '@shared/charts/event-chart';
import { neutralOf, type ModelResult } from '@shared/result';
import { affectedBy, type Link, type Reading } from '../framework/reading-hooks';
import { EVENT_BAND } from './options';
import { eventPoints } from './points';
import type { EventStudyExtra, EventStudyResult } from './result';

const eventBand = ({ bands }: ModelResult) => bands.find(({ name }) => name === EVENT_BAND);

export function eventStudyData(result: ModelResult, { periods }: EventStudyResult, link?: Link): EventData {
  const isImputed = periods.every(({ term }) => term !== null) && periods[0].period < 0;
  return {
    points: eventPoints(result, periods, eventBand(result)),
    xName: `Periods since treatment began${isImputed ? ' (leads are measured against earlier periods)' : ''}`,
    yName: result.ratio
      ? `${result.ratio} of ${result.outcome.term}`
      : `Effect on ${affectedBy(result, link)}`,
    neutral: neutralOf(result),
  };
}

function draw(result: ModelResult & EventStudyExtra, link?: Link) {
  const data = eventStudyData(result, result.eventStudy, link);
  return { chart: eventChart, data, legend: bandLegend(data, result.level, eventBand(result)) };
}

export const reading: Reading<EventStudyExtra> = {
  figures: { 'event-study': { name: 'Event study', draw } },
};
