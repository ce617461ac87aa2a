import { freeName, indicator } from '@compute/data/columns';
import { evaluateExpression } from '@compute/data/expression/evaluate';
import { expressionFor } from '@compute/data/expression/print';
import { noEstimate } from '@compute/inference/estimates';
import { factorsOf, termsOf } from '@compute/inference/marginal-effects/changes';
import { levelsOf, type Level } from '@compute/inference/marginal-effects/levels';
import { designFor } from '@compute/methods/framework/design';
import { estimateModel } from '@compute/methods/framework/estimate';
import { whyNot } from '@compute/methods/framework/lookup';
import type { StudyRunner } from '@compute/methods/framework/study';
import type { Design } from '@compute/model/design/design';
import { omittedLevel } from '@compute/model/design/regressors';
import { expressionOf } from '@compute/model/formula/print';
import type { Factor } from '@compute/model/formula/types';
import { levelsIn, type Sample } from '@compute/model/sample/sample';
import { criticalValue } from '@compute/numerics/distributions';
import { startStep } from '@compute/numerics/runtime';
import type { Column, Dataset } from '@shared/data';
import { isRefusal, UserError } from '@shared/errors';
import type { EffectRow } from '@shared/marginal-effects';
import type { ModelSpec } from '@shared/model';
import type { Estimate, ModelResult } from '@shared/result';
import { briefList } from '@shared/wording';
import { subgroups } from './index';
import type { Subgroups, SubgroupsOptions } from './outcome';

type Options = SubgroupsOptions;
type Figure = Estimate & { reason?: string };

const NO_BAND = { lower: null, upper: null };

/** The model with nothing but what the study reports. */
function trimmed(spec: ModelSpec, { term, effect }: Options): ModelSpec {
  if (!term === !effect)
    throw new UserError('invalid', 'Give the subgroups either a "term" or an "effect" to report.');
  const reason = whyNot(spec, subgroups.needs, 'Repeating a model over subgroups');
  if (reason) throw new UserError('unsupported', reason);
  return {
    ...spec,
    tests: undefined,
    bands: undefined,
    predictions: undefined,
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

interface Category {
  factor: Factor;
  column: Column;
}

/** The categories in a coefficient's term, or interacted with it, whose reference the formula leaves to the sample. */
function categoriesBehind(design: Design, spec: ModelSpec, term: string): Category[] {
  const names = [term, ...Object.keys(spec.combinations?.[0]?.weights ?? {})];
  const chosen = [...design.regressors, ...design.endogenous].filter((each) => names.includes(each.term));
  const related = termsOf(design).filter((other) =>
    chosen.some((each) =>
      factorsOf(design, each).every((factor) => other.map(expressionOf).includes(expressionOf(factor))),
    ),
  );
  return related.flat().flatMap((factor) => {
    const column = evaluateExpression(expressionOf(factor), design.dataset);
    return (factor.kind === 'categorical' ? factor.ref === undefined : column.type === 'text')
      ? { factor, column }
      : [];
  });
}

/** A coefficient means something else in a part of the sample where one of its categories has another reference. */
function requireSameReferences(categories: Category[], whole: Sample, part: Sample): void {
  for (const { factor, column } of categories) {
    const [ours, theirs] = [whole, part].map((sample) =>
      omittedLevel(factor, column, levelsIn(column, sample), sample.rows),
    );
    if (!Object.is(ours, theirs))
      throw new UserError('missing-reference', `The reference level of ${column.name} has no rows here.`);
  }
}

/** The model on the rows where `by` has this value. */
function restricted(dataset: Dataset, spec: ModelSpec, by: Column, value: number) {
  const name = freeName(dataset, 'in_subgroup');
  return {
    dataset: { ...dataset, columns: [...dataset.columns, indicator(name, by, value)] },
    spec: { ...spec, sample: spec.sample?.trim() ? `(${spec.sample}) & ${name}` : name },
  };
}

/** A row for each figure that the whole sample has, whether or not the level has it too. */
function levelRows(
  wanted: Figure[],
  level: Level,
  fitted: ModelResult | UserError,
  options: Options,
): EffectRow[] {
  const failed = fitted instanceof UserError;
  const figures = failed ? [] : figuresOf(fitted, options);
  const reason = failed ? fitted.message : (figures[0]?.reason ?? 'It does not occur in these rows.');
  return wanted.map(({ term }) => ({
    ...(figures.find((each) => each.term === term) ?? { ...noEstimate(term), reason }),
    group: level.name,
    n: failed ? level.places.length : fitted.n,
    simultaneous: NO_BAND,
  }));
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
    const { group, estimate, se, df, scale, p } = row;
    if (group === null || estimate === null || se === null || p === null) return row;
    const margin = (criticalValue(each, df ?? Infinity) * se) / (scale ?? 1);
    return { ...row, simultaneous: { lower: estimate - margin, upper: estimate + margin } };
  });
}

export const runSubgroups: StudyRunner<SubgroupsOptions, Subgroups> = async (
  dataset,
  model,
  options,
  runtime,
) => {
  const spec = trimmed(model, options);
  const names = dataset.columns.map(({ name }) => name);
  const by = evaluateExpression(expressionFor(options.by, names), dataset);
  const design = await designFor(dataset, spec, runtime);
  const levels = levelsOf(by, design.sample.rows);
  const categories = options.term ? categoriesBehind(design, spec, options.term) : [];

  const warnings: { message: string; where: string }[] = [];
  let done = 0;
  async function fit(level?: Level): Promise<ModelResult> {
    const within = startStep(runtime, { stage: 'Fitting subgroups', fraction: done++ / (levels.length + 1) });
    const part = level ? restricted(dataset, spec, by, level.value) : { dataset, spec };
    if (level && categories.length > 0) {
      const { sample } = await designFor(part.dataset, part.spec, within);
      requireSameReferences(categories, design.sample, sample);
    }
    const { result } = await estimateModel(part.dataset, part.spec, within, { allowSlow: true });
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
    const fitted = await fit(level).catch((error: unknown) => {
      if (isRefusal(error)) return error;
      throw error;
    });
    rows.push(...levelRows(wanted, level, fitted, options));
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
      ...(whole.marginalEffects?.[0].notes ?? []),
      ...(unplaced > 0
        ? [`${options.by} is missing in ${unplaced} of the rows, which are in no subgroup.`]
        : []),
      ...[...Map.groupBy(warnings, ({ message }) => message)].map(
        ([message, all]) => `In ${briefList(all.map(({ where }) => where))}: ${message}`,
      ),
    ],
  };
};
