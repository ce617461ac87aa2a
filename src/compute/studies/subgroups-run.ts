import type { ModelSpec } from '@shared/analysis';
import { UserError } from '@shared/errors';
import type { EffectRow } from '@shared/marginal-effects';
import type { Estimate, ModelResult } from '@shared/result';
import type { StudyOptions } from '@shared/studies/index';
import { numberColumn } from '../data/columns';
import { evaluateExpression } from '../data/expression/evaluate';
import { expressionFor } from '../data/expression/print';
import { buildDesign, type Design } from '../design/design';
import { estimateModel } from '../estimate';
import { expressionOf } from '../formula/print';
import { criticalValue } from '../inference/distributions';
import { noEstimate } from '../inference/estimates';
import { factorsOf, termsOf } from '../margins/changes';
import { levelsOf, type Level } from '../margins/levels';
import type { Runtime } from '../runtime';
import { listOf } from '../warnings';
import type { StudyRunner } from './study';

type Options = StudyOptions['subgroups'];
type Figure = Estimate & { reason?: string };

const NO_BAND = { lower: null, upper: null };

/** The model with nothing but what the study reports. */
function trimmed(spec: ModelSpec, { term, effect }: Options): ModelSpec {
  if (!term === !effect)
    throw new UserError('invalid', 'Give the subgroups either a "term" or an "effect" to report.');
  if (spec.estimator === 'internal-iv')
    throw new UserError(
      'unsupported',
      'A model with internal instruments cannot be repeated over subgroups. Set its sample instead.',
    );
  return {
    ...spec,
    tests: undefined,
    bands: undefined,
    bootstrap: undefined,
    crossValidate: false,
    combinations: spec.combinations?.filter(({ name }) => name === term),
    marginalEffects: effect ? [{ variable: effect }] : undefined,
  };
}

function figuresOf(result: ModelResult, { term }: Options): Figure[] {
  if (!term) return result.marginalEffects?.[0].rows ?? [];
  const found = [...result.coefficients, ...result.combinations].find((row) => row.term === term);
  if (!found) return [];
  return [found.estimate === null ? { ...found, reason: 'It is omitted in these rows.' } : found];
}

/** A coefficient means something else where a category in its term, or interacted with it, loses its reference. */
function requireSameReferences(design: Design, spec: ModelSpec, term: string, { places }: Level): void {
  const names = [term, ...Object.keys(spec.combinations?.[0]?.weights ?? {})];
  const chosen = [...design.regressors, ...design.endogenous].filter((each) => names.includes(each.term));
  const related = termsOf(design).filter((other) =>
    chosen.some((each) =>
      factorsOf(design, each).every((factor) => other.map(expressionOf).includes(expressionOf(factor))),
    ),
  );
  const { rows } = design.sample;
  for (const factor of related.flat()) {
    const { name, type, values } = evaluateExpression(expressionOf(factor), design.dataset);
    if (factor.kind === 'categorical' ? factor.ref !== undefined : type !== 'text') continue;
    const first = rows.reduce((least, row) => Math.min(least, values[row]), Infinity);
    if (!places.some((place) => values[rows[place]] === first))
      throw new UserError('missing-reference', `The reference level of ${name} has no rows here.`);
  }
}

function clustersSpan({ sample }: Design, levels: Level[]): boolean {
  return sample.clusters.some(({ codes }) => {
    const each = levels.flatMap(({ places }) => [...new Set(places.map((place) => codes[place]))]);
    return new Set(each).size < each.length;
  });
}

/** Each level's own t interval, at the level that makes all of them hold together. */
function withBands(rows: EffectRow[], level: number, dependent: boolean): EffectRow[] {
  const count = rows.filter(({ group, se }) => group !== null && se !== null).length;
  const each = dependent ? 1 - (1 - level) / count : level ** (1 / count);
  return rows.map((row) => {
    const { group, estimate, se, df, scale } = row;
    if (group === null || estimate === null || se === null || df === null) return row;
    const margin = (criticalValue(each, df) * se) / (scale ?? 1);
    return { ...row, simultaneous: { lower: estimate - margin, upper: estimate + margin } };
  });
}

export const runSubgroups: StudyRunner<'subgroups'> = async (dataset, model, options, runtime) => {
  const spec = trimmed(model, options);
  const names = dataset.columns.map(({ name }) => name);
  const by = evaluateExpression(expressionFor(options.by, names), dataset);
  const design = await buildDesign(dataset, spec, runtime);
  const levels = levelsOf(by, design.sample.rows);
  let marker = 'in_subgroup';
  while (names.includes(marker)) marker += '_';

  const warnings: { message: string; where: string }[] = [];
  let done = 0;
  async function fit(level?: Level): Promise<ModelResult> {
    const fraction = done++ / (levels.length + 1);
    const report = () => runtime.report({ stage: 'Fitting subgroups', fraction });
    report();
    if (level && options.term) requireSameReferences(design, spec, options.term, level);
    const inLevel = numberColumn(
      marker,
      by.values.map((value) => Number(value === level?.value)),
    );
    const sample = spec.sample?.trim() ? `(${spec.sample}) & ${marker}` : marker;
    const { result } = await estimateModel(
      { ...dataset, columns: [...dataset.columns, inLevel] },
      level ? { ...spec, sample } : spec,
      { map: runtime.map.bind(runtime), report } satisfies Runtime,
      { allowSlow: true },
    );
    warnings.push(...result.warnings.map(({ message }) => ({ message, where: level?.name ?? 'all rows' })));
    return result;
  }

  const whole = await fit();
  const wanted = figuresOf(whole, options);
  if (wanted.length === 0)
    throw new UserError('invalid', `${options.term} is not a coefficient of this model. Choose another.`);
  const rows = wanted.map((figure): EffectRow => ({
    ...figure,
    group: null,
    n: whole.n,
    simultaneous: NO_BAND,
  }));
  for (const level of levels) {
    let [n, figures, reason] = [level.places.length, [] as Figure[], 'It does not occur in these rows.'];
    try {
      const result = await fit(level);
      [n, figures] = [result.n, figuresOf(result, options)];
      reason = figures[0]?.reason ?? reason;
    } catch (error) {
      if (!(error instanceof UserError) || error.code === 'cancelled') throw error;
      reason = error.message;
    }
    for (const { term } of wanted) {
      const figure = figures.find((each) => each.term === term) ?? { ...noEstimate(term), reason };
      rows.push({ ...figure, group: level.name, n, simultaneous: NO_BAND });
    }
  }

  const dependent = wanted.length > 1 || clustersSpan(design, levels);
  const unplaced = levels.reduce((left, { places }) => left - places.length, design.sample.rows.length);
  const ordered = wanted.flatMap(({ term }) => rows.filter((row) => row.term === term));
  return {
    by: options.by,
    subject: options.term ?? `Marginal effect of ${options.effect}`,
    level: whole.level,
    band: dependent ? 'bonferroni' : 'sidak',
    rows: withBands(ordered, whole.level, dependent),
    notes: [
      ...(unplaced > 0
        ? [`${options.by} is missing in ${unplaced} of the rows, which are in no subgroup.`]
        : []),
      ...[...Map.groupBy(warnings, ({ message }) => message)].map(
        ([message, all]) => `In ${listOf(all.map(({ where }) => where))}: ${message}`,
      ),
    ],
  };
};
