import type { Wrapper } from '../framework/method';
import { decomposition } from './decomposition/index';
import { estimators } from './estimators/index';
import { eventStudyOptions, type EventStudyOptions } from './options';
import { publish } from './publish';
import { reading } from './reading';
import type { EventStudyExtra } from './result';
import { sampleConditionOf } from './sample';
import { adaptStudy } from './switching';

const studies = { estimators, decomposition };

export const eventStudy: Wrapper<EventStudyOptions, EventStudyExtra, typeof studies> = {
  name: 'event-study',
  words: {
    label: 'Event study',
    help: 'An effect for each period before and after a unit is first treated.',
    keys: { eventStudy: 'the event study' },
  },
  options: eventStudyOptions,
  needs: ['given-terms', 'covariance'],
  withholds: ['open-formula', 'reuse'],
  lacks: { 'open-formula': 'An event study cannot be searched. Compare copies of it instead.' },
  sample: sampleConditionOf,
  effects: ({ eventStudy: study }) => (study ? [study.unit, study.time] : []),
  adapt: adaptStudy,
  leadingTerm: () => null,
  studies,
  reading,
  publish,
  load: () => import('./code'),
};
