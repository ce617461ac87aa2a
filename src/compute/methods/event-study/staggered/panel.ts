// The sample of a robust event study, laid out by unit.
import { findColumn, freeName, numberColumn, valueName } from '@compute/data/columns';
import { groupBy, levelStarts, sortRows, type Grouping } from '@compute/data/grouping';
import { designFor } from '@compute/methods/framework/design';
import { centreTerms } from '@compute/model/design/centring';
import type { Design } from '@compute/model/design/design';
import { interceptRegressor } from '@compute/model/design/regressors';
import { TermFacts } from '@compute/model/design/term-span';
import { printTerm } from '@compute/model/formula/print';
import { gather } from '@compute/numerics/buffers';
import { range } from '@compute/numerics/linalg/matrix';
import type { Runtime } from '@compute/numerics/runtime';
import { rawColumn } from '@compute/regression/columns';
import type { Dataset } from '@shared/data';
import { UserError } from '@shared/errors';
import type { DroppedRows } from '@shared/result';
import { adoptionIn, type Adoption } from '../adoption';
import { expandEventStudy } from '../expand';
import type { EventStudyModel, EventStudySpec } from '../options';
import { firstPeriods } from '../timing';

export interface Unit {
  /** Its places in the sample. */
  rows: Int32Array;
  /** Its first treated period; infinite if it serves as never treated. */
  cohort: number;
}

/** Every array over rows follows the order of the design's sample. */
export interface Panel {
  /** That of the two-way fixed effects on the same rows, whose first term is the event time. */
  design: Design;
  adoption: Adoption;
  /** The units of each cluster. */
  clusters: Unit[][];
  periods: Grouping;
  outcome: Float64Array;
  /** Scaled to mean 1. */
  weights: Float64Array;
  /** Centred, and scaled to a mean square of 1. */
  controls: Float64Array[];
  /** The fixed effects besides the unit's and the time's. */
  otherEffects: Design['sample']['effects'];
  /** The cohort that stands in for the never treated, if one does. */
  lastCohort?: number;
  /** The first treated periods of the units that were dropped as treated throughout. */
  earlyCohorts: number[];
}

export const ALWAYS = 'treated in all of their unit’s rows';

/** The rows of the data to drop, and why. */
function unusableRows({ dataset, sample: { rows } }: Design, study: EventStudySpec) {
  const first = firstPeriods(dataset, study);
  const [unit, time] = [study.unit, study.time].map((name) => findColumn(dataset, name).values);
  const withUntreated = new Set<number>();
  for (const row of rows) if (time[row] < first[row]) withUntreated.add(unit[row]);
  const always = rows.filter((row) => !withUntreated.has(unit[row]));
  const last = rows.reduce((latest, row) => Math.max(latest, first[row]), -Infinity);
  const lastCohort = study.method === 'sun-abraham' && Number.isFinite(last) ? last : undefined;
  const late = rows.filter((row) => withUntreated.has(unit[row]) && time[row] >= (lastCohort ?? Infinity));
  const causes = [
    { rows: always, description: ALWAYS },
    { rows: late, description: `from ${study.time} = ${lastCohort} on, when no unit is left untreated` },
  ];
  return {
    causes: causes.filter((cause) => cause.rows.length > 0),
    lastCohort,
    earlyCohorts: [...new Set(gather(first, always))],
  };
}

export const noComparison = (detail: string): UserError =>
  new UserError(
    'no-comparison',
    `There is no untreated comparison: ${detail}. Add units that are treated later or never.`,
  );

async function designOf(data: Dataset, model: EventStudyModel, study: EventStudySpec, runtime: Runtime) {
  const { dataset, spec } = expandEventStudy(data, model);
  const whole = await designFor(dataset, spec, runtime);
  if (whole.formula.slopes) {
    throw new UserError(
      'unsupported',
      'The estimators for staggered adoption take no varying slopes, such as unit trends: they compare changes under parallel trends. Remove the slopes, or use two-way fixed effects.',
    );
  }
  const { cohorts, remote, neverTreatedUnits } = adoptionIn(dataset, study, whole.sample.rows);
  if (neverTreatedUnits === 0 && cohorts.length + remote.length === 1)
    throw noComparison('every unit is first treated in the same period');
  const { causes, ...found } = unusableRows(whole, study);
  if (causes.length === 0) return { design: whole, ...found };
  const usable = numberColumn(freeName(dataset, 'usable'), new Float64Array(dataset.rows));
  for (const { rows } of causes) for (const row of rows) usable.values[row] = NaN;
  const columns = [usable, ...dataset.columns];
  const design = await designFor({ ...dataset, columns }, spec, runtime, [usable]).catch((error: unknown) => {
    throw error instanceof UserError && error.code === 'no-rows'
      ? noComparison('no treated unit has an earlier untreated period beside another')
      : error;
  });
  const own = causes.map(({ rows, description }): DroppedRows => ({
    reason: 'condition',
    rows: rows.length,
    description,
  }));
  const { account } = design.sample;
  account.dropped = account.dropped.flatMap((entry) => (entry.source === usable.name ? own : entry));
  return { design, ...found };
}

function unitsByCluster({ dataset, sample }: Design, study: EventStudySpec, lastCohort?: number): Unit[][] {
  const unit = findColumn(dataset, study.unit);
  const first = firstPeriods(dataset, study);
  const grouping = groupBy(gather(unit.values, sample.rows));
  const [order, starts] = [sortRows(grouping), levelStarts(grouping)];
  const [{ codes, ids, column }] = sample.clusters;
  const clusters = Array.from(ids, (): Unit[] => []);
  for (const index of range(0, grouping.ids.length)) {
    const rows = order.subarray(starts[index], starts[index + 1]);
    if (rows.some((row) => codes[row] !== codes[rows[0]])) {
      throw new UserError(
        'event-study',
        `${unit.name} = ${valueName(unit, grouping.ids[index])} lies in several clusters of ${column.name}. Cluster by the unit, or by something that contains it.`,
        {
          fix: { kind: 'change-model', label: `Cluster by ${unit.name}`, changes: { cluster: [unit.name] } },
        },
      );
    }
    const cohort = first[sample.rows[rows[0]]];
    clusters[codes[rows[0]]].push({ rows, cohort: cohort === lastCohort ? Infinity : cohort });
  }
  return clusters;
}

const meanOf = (values: Float64Array): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

function centred(values: Float64Array): Float64Array {
  const origin = values[0];
  const mean = meanOf(values.map((value) => value - origin));
  return values.map((value) => value - origin - mean);
}

function controlsOf(design: Design, study: EventStudySpec): Float64Array[] {
  const eventTerm = printTerm(design.formula.terms[0]);
  const own = design.regressors.filter(({ source }) => source !== eventTerm);
  // Callaway and Sant'Anna absorb nothing, so no fixed effect can stand in for a lower-order term.
  const effects = study.method === 'callaway-santanna' ? [] : design.sample.effects;
  const facts = new TermFacts({ ...design, sample: { ...design.sample, effects } });
  return centreTerms(facts, [interceptRegressor(), ...own], []).flatMap(({ built }) => {
    const values = centred(rawColumn(built.ingredients, design.sample.rows));
    const spread = Math.sqrt(meanOf(values.map((value) => value ** 2)));
    return spread > 0 ? [values.map((value) => value / spread)] : [];
  });
}

/** The model must have one cluster variable. */
export async function panelOf(
  data: Dataset,
  model: EventStudyModel,
  study: EventStudySpec,
  runtime: Runtime,
): Promise<Panel> {
  const { design, lastCohort, earlyCohorts } = await designOf(data, model, study, runtime);
  const { dataset, sample } = design;
  const weights = sample.weights ?? new Float64Array(sample.rows.length).fill(1);
  const meanWeight = meanOf(weights);
  return {
    design,
    adoption: adoptionIn(dataset, study, sample.rows),
    clusters: unitsByCluster(design, study, lastCohort),
    periods: groupBy(gather(findColumn(dataset, study.time).values, sample.rows)),
    outcome: centred(rawColumn(design.outcome.ingredients, sample.rows)),
    weights: weights.map((weight) => weight / meanWeight),
    controls: controlsOf(design, study),
    otherEffects: sample.effects.filter(({ name }) => name !== study.unit && name !== study.time),
    lastCohort,
    earlyCohorts,
  };
}
