// Who is treated when in the sample, and what that means for two-way fixed effects.
import { findColumn, valueName } from '@compute/data/columns';
import type { Dataset } from '@shared/data';
import { UserError, type Problem } from '@shared/errors';
import { briefList, countInWords, listInWords } from '@shared/wording';
import { forFix } from '../framework/switching';
import { isLeastSquares, isLinear } from './least-squares';
import { timingOf, type EventStudyModel, type EventStudySpec } from './options';
import { switchStudy } from './switching';
import { firstPeriods } from './timing';

export interface Adoption {
  treatedUnits: number;
  neverTreatedUnits: number;
  /** The first treated periods that have a row inside the window, and those that have none. */
  cohorts: number[];
  remote: number[];
  /** Among treated units, in periods since treatment. */
  earliest: number;
  latest: number;
}

export function adoptionIn(dataset: Dataset, study: EventStudySpec, rows: Int32Array): Adoption {
  const [unit, time, first] = [study.unit, study.time, timingOf(study)].map((name) =>
    findColumn(dataset, name),
  );
  const firsts = firstPeriods(dataset, study);
  const startOf = new Map<number, number>();
  const near = new Set<number>();
  let [earliest, latest] = [Infinity, -Infinity];
  for (const row of rows) {
    const start = firsts[row];
    const known = startOf.get(unit.values[row]);
    if (known === undefined) startOf.set(unit.values[row], start);
    else if (known !== start) {
      throw new UserError(
        'event-study',
        `${first.name} varies within ${unit.name} = ${valueName(unit, unit.values[row])}. It must hold the unit’s first treated period in every one of its rows, before treatment too. If it is 0 before treatment and 1 after, choose it as the treatment instead.`,
      );
    }
    if (start === Infinity) continue;
    const elapsed = time.values[row] - start;
    earliest = Math.min(earliest, elapsed);
    latest = Math.max(latest, elapsed);
    if (elapsed >= study.window[0] && elapsed <= study.window[1]) near.add(start);
  }
  const starts = [...startOf.values()].filter(Number.isFinite);
  const distinct = [...new Set(starts)].sort((a, b) => a - b);
  if (near.size === 0) {
    throw new UserError(
      'event-study',
      study.treatment === undefined
        ? `No row of the sample is in the window. ${first.name} must hold the first treated period on the scale of ${time.name}, not an indicator of treatment.`
        : `No unit of the sample goes from 0 to 1 in ${first.name}. Check the treatment and the sample.`,
    );
  }
  return {
    treatedUnits: starts.length,
    neverTreatedUnits: startOf.size - starts.length,
    cohorts: distinct.filter((start) => near.has(start)),
    remote: distinct.filter((start) => !near.has(start)),
    earliest,
    latest,
  };
}

function staggeredWarning(
  count: number,
  model: EventStudyModel,
  study: EventStudySpec,
): Omit<Problem, 'code'> {
  const fault = `Treatment starts in ${countInWords(count, 'different period')}, so two-way fixed effects use treated units as controls, and can give the wrong sign if effects differ between cohorts or grow.`;
  if (!isLeastSquares(model)) {
    const obstacle = isLinear(model) ? 'take no instruments' : 'are for least squares only';
    const remedy = `The estimators that allow for that ${obstacle}, so keep one cohort and the units never treated.`;
    return { message: `${fault} ${remedy}` };
  }
  const { changes, removed } = switchStudy({ ...model, se: undefined }, { ...study, method: 'imputation' });
  return {
    message: `${fault} Use an estimator that allows for that${removed.length > 0 ? `, which removes ${listInWords(removed)}` : ''}.`,
    fix: {
      kind: 'change-model',
      label: 'Use imputation',
      changes: forFix({ ...changes, se: undefined }),
    },
  };
}

export function adoptionWarnings(
  adoption: Adoption,
  model: EventStudyModel,
  study: EventStudySpec,
): Problem[] {
  const { cohorts, remote, neverTreatedUnits } = adoption;
  const pools = study.pool ?? true;
  const warnings: Problem[] = [];
  if (remote.length > 0) {
    const codes = briefList(remote.map(String));
    const fate = pools
      ? 'serve only as controls, which is sound only if their effect no longer changes'
      : 'are dropped';
    const eventStudy = { ...study, never: [...(study.never ?? []), ...remote] };
    warnings.push({
      code: 'remote-treatment',
      message: `Units whose ${timingOf(study)} is ${codes} have no row in the window, so they ${fate}. If that is a code for never treated, list it among the values that mean never treated.`,
      fix: { kind: 'change-model', label: `Read ${codes} as never treated`, changes: { eventStudy } },
    });
  }
  if (cohorts.length > 1)
    warnings.push({ code: 'staggered-adoption', ...staggeredWarning(cohorts.length, model, study) });
  if (neverTreatedUnits === 0 && !(pools && remote.length > 0)) {
    warnings.push({
      code: 'no-never-treated',
      message:
        cohorts.length === 1
          ? 'Every unit is treated in the same period, so the effects cannot be told from the time effects. Add units that are treated later or never.'
          : 'Every unit is treated at some point, so the data cannot tell a linear trend in the effects from the unit and time effects. The slope of the plot rests on the pooled end periods having constant effects, or on an omitted period being zero (Borusyak, Jaravel and Spiess 2024). Add units that are never treated, if you have any.',
    });
  }
  return warnings;
}
