import { NO_OPTIONS, type Method } from '@compute/methods/framework/method';
import { OVERALL, robustMethodOf, type EventStudyModel } from '../options';
import { cohorts } from './cohorts';
import { AUTHORS_ERRORS, publish } from './publish';
import { reading } from './reading';
import type { StaggeredExtra } from './result';

const AUTHORS =
  'The analytic standard error, for matching published figures. It rejects too often when few clusters are treated.';

const studies = { cohorts };

/** Fits an event study whose `method` is not two-way fixed effects. */
export const staggered: Method<unknown, StaggeredExtra, typeof studies> = {
  name: 'staggered',
  words: {
    label: 'Robust event study',
    help: 'Effects of a treatment that begins at different times, and may differ between cohorts and grow.',
    keys: {},
  },
  replaces: {
    estimator: 'ols',
    claims: (model: EventStudyModel) => robustMethodOf(model.eventStudy) !== undefined,
  },
  options: NO_OPTIONS,
  offers: () => ['refits', 'linear-fit', 'covariance', 'given-terms', 'own-fit'],
  overall: OVERALL,
  ownErrors: {
    cr0: { help: AUTHORS, reference: 'With no small-sample factor' },
    cr1: { help: AUTHORS, reference: 'With the usual small-sample factor' },
  },
  errorWords({ eventStudy }: EventStudyModel, kind) {
    const own = AUTHORS_ERRORS[robustMethodOf(eventStudy) ?? 'imputation'];
    return kind === own.kind
      ? { name: 'Authors’ own', help: AUTHORS, reference: `As in ${own.source}` }
      : undefined;
  },
  oneWay: true,
  withholdsErrors: ({ eventStudy }: EventStudyModel) => (eventStudy?.method === 'sun-abraham' ? [] : ['cr1']),
  defaultSe: () => 'jackknife',
  lacks: {
    predictions:
      'A robust event study has no fitted values or residuals to save. Use two-way fixed effects for those.',
    'cross-validation': 'A robust event study does not aim to predict, so it has no CV or CCV.',
  },
  memory: ({ rows, columns }) => rows * (columns + 8),
  studies,
  reading,
  publish,
  load: () => import('./code'),
};
