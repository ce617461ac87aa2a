// What a model must give up when its event study changes estimator.
import type { ModelSpec } from '@shared/model';
import { isLinear } from './least-squares';
import { METHOD_NAMES, OVERALL, robustMethodOf, type EventStudyModel, type EventStudySpec } from './options';

const EVENT_TERM = /^(factor\()?event(_time)*[=,]/;
const isMean = (term: string): boolean => term === OVERALL || /^(cohort|period)=/.test(term);

type Entries = Pick<ModelSpec, 'combinations' | 'tests' | 'bands'>;

/** The combinations, tests and bands that name only terms which the model will still have. */
function entriesWith(
  { combinations = [], tests = [], bands = [] }: Entries,
  has: (term: string) => boolean,
): Entries {
  const kept = combinations.filter(({ weights }) => Object.keys(weights).every(has));
  const lost = combinations.filter((each) => !kept.includes(each));
  const isKnown = (term: string) =>
    kept.some(({ name }) => name === term) || (has(term) && !lost.some(({ name }) => name === term));
  return {
    combinations: kept,
    tests: tests.filter(({ terms }) => terms.every(isKnown)),
    bands: bands.filter(({ terms }) => terms.every(isKnown)),
  };
}

/** The changes that give a model this study, and the names of what they remove. An undefined key is to be removed. */
export function switchStudy(model: EventStudyModel, study: EventStudySpec) {
  const method = robustMethodOf(study);
  const changes: Partial<EventStudyModel> = { eventStudy: study };
  const removed: string[] = [];
  const drop = (name: string, applies: unknown, change: Partial<EventStudyModel>): void => {
    if (!applies) return;
    Object.assign(changes, change);
    removed.push(name);
  };
  const entries = entriesWith(model, (term) =>
    method ? EVENT_TERM.test(term) || isMean(term) : !robustMethodOf(model.eventStudy) || !isMean(term),
  );
  for (const [key, name] of [
    ['combinations', 'a combination'],
    ['tests', 'a joint test'],
    ['bands', 'a band'],
  ] as const) {
    const { length } = entries[key] ?? [];
    drop(name, length < (model[key]?.length ?? 0), { [key]: length > 0 ? entries[key] : undefined });
  }
  if (!method) return { changes, removed };

  const { cluster = [], se } = model;
  const { tests = [] } = entries;
  const kinds = ['jackknife', 'cr3', 'cr0', ...(method === 'sun-abraham' ? ['cr1'] : [])];
  drop(
    'the bootstrap',
    [model, study, ...tests].some(({ bootstrap }) => bootstrap),
    {
      bootstrap: undefined,
      eventStudy: { ...study, bootstrap: undefined },
      tests: tests.length > 0 ? tests.map((test) => ({ ...test, bootstrap: undefined })) : undefined,
    },
  );
  drop('the marginal effects', model.marginalEffects?.length, { marginalEffects: undefined });
  drop('the predicted values', model.predictions?.length, { predictions: undefined });
  drop('the saved variables', model.save, { save: undefined });
  drop('cross-validation', model.crossValidate, { crossValidate: undefined });
  const others = cluster.filter((name) => name !== study.time);
  const kept = others.includes(study.unit) ? study.unit : (others.at(0) ?? study.unit);
  const lost = cluster.filter((name) => name !== kept);
  drop(`the clustering by ${lost.join(' and ')}`, lost.length, { cluster: [kept] });
  drop('the kind of standard error', se && !kinds.includes(se), { se: undefined });
  return { changes, removed };
}

/** The robust methods and the bootstrap are for least squares, so any other estimator gets plain two-way effects. */
export function adaptStudy(model: EventStudyModel) {
  if (!model.eventStudy || isLinear(model)) return undefined;
  const { method: _method, comparison: _comparison, bootstrap, ...plain } = model.eventStudy;
  const robust = robustMethodOf(model.eventStudy);
  if (!robust && !bootstrap) return undefined;
  const { changes, removed } = switchStudy(model, plain);
  const lost = robust ? `the method “${METHOD_NAMES[robust]}”` : 'the bootstrap';
  // A robust method clusters by the unit without being told to.
  const cluster = model.cluster ?? [plain.unit];
  return { changes: { ...changes, ...(robust && { cluster }) }, removed: [lost, ...removed] };
}
