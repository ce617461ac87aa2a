// Lays the models out for a script in another language: plain numeric variables with safe names, and each
// regressor as a product of them. No text of the user's then needs to stand in the script's code.
import { seKindOf, type ModelSpec, type SeKind } from '@shared/analysis';
import type { Column, Dataset } from '@shared/data';
import { toProblem } from '@shared/errors';
import { MAX_DENSE_LEVELS } from '@shared/limits';
import { findColumn } from '../data/columns';
import { evaluateExpression } from '../data/expression/evaluate';
import { buildDesign } from '../design/design';
import type { Regressor } from '../design/regressors';
import { expandEventStudy } from '../event-study/expand';
import { requireSuitableClusters } from '../inference/suitability';
import type { Runtime } from '../runtime';

export interface ScriptTerm {
  term: string;
  /** None for the intercept. */
  parts: ({ variable: string; power: number } | { variable: string; equals: number })[];
}

export interface ScriptFit {
  outcome: string;
  regressors: ScriptTerm[];
  endogenous: ScriptTerm[];
  instruments: ScriptTerm[];
  effects: string[][];
  /** The effects other than the largest have too many levels for a dummy each. */
  manyLevels: boolean;
  cluster: string[];
  weights: string | null;
  /** A variable that is nonzero in the sample. */
  condition: string | null;
  /** Every variable that must not be missing. */
  needs: string[];
  se: SeKind;
}

export interface ScriptModel {
  name: string;
  formula: string;
  fit: ScriptFit | null;
  /** Why there is no fit, or what the model asks for beyond estimates and standard errors. */
  leftOut: string | null;
}

export interface ScriptPlan {
  dataset: Dataset;
  models: ScriptModel[];
}

const EXTRAS = [
  'bootstrap',
  'combinations',
  'tests',
  'bands',
  'marginalEffects',
  'eventStudy',
  'studies',
] as const;

/** The variables that the scripts read, each named once however many models use it. */
class ScriptVariables {
  readonly columns: Column[] = [];
  private readonly known: { source: Column; name: string }[] = [];

  nameOf(source: Column): string {
    const same = ({ source: { name, values } }: { source: Column }) =>
      name === source.name &&
      (values === source.values || values.every((value, row) => Object.is(value, source.values[row])));
    const found = this.known.find(same);
    if (found) return found.name;
    // A capital V keeps a name clear of both languages' reserved words.
    const plain = source.name
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .replace(/[^A-Za-z0-9]+/g, '_')
      .replace(/^_|_$/g, '');
    const base = (/^[A-Za-z]/.test(plain) && !RESERVED.test(plain) ? plain : `V${plain}`).slice(0, 28);
    let name = base;
    for (let copy = 2; this.known.some((other) => other.name === name); copy++) name = `${base}_${copy}`;
    this.known.push({ source, name });
    const valueLabels = source.levels ? Object.fromEntries(source.levels.entries()) : source.valueLabels;
    this.columns.push({
      name,
      type: 'number',
      values: source.values,
      label: name === source.name ? source.label : source.name,
      valueLabels,
    });
    return name;
  }
}

const RESERVED =
  /^(if|else|repeat|while|function|for|in|next|break|TRUE|FALSE|NULL|Inf|NaN|NA(_\w+)?|byte|double|float|int|long|str\d+|strL|using|with|cw_\w*)$/;

async function planFit(
  data: Dataset,
  model: ModelSpec,
  variables: ScriptVariables,
  runtime: Runtime,
): Promise<ScriptFit> {
  const { dataset, spec } = expandEventStudy(data, model);
  requireSuitableClusters(seKindOf(spec), spec.cluster ?? []);
  const design = await buildDesign(dataset, spec, runtime);
  const needs = design.columns.map((column) => variables.nameOf(column));
  const named = (name: string): string => variables.nameOf(findColumn(dataset, name));
  const termOf = ({ term, ingredients }: Regressor): ScriptTerm => ({
    term,
    parts: ingredients.map(({ values, ...rest }) => ({
      variable: needs[design.columns.findIndex((column) => column.values === values)],
      ...rest,
    })),
  });
  const [effects, cluster] = [
    design.formula.fixedEffects.map((names) => names.map(named)),
    (spec.cluster ?? []).map(named),
  ];
  const weights = spec.weights ? named(spec.weights) : null;
  const levels = design.sample.effects.map(({ ids }) => ids.length).sort((a, b) => b - a);
  return {
    outcome: needs[0],
    regressors: design.regressors.map(termOf),
    endogenous: design.endogenous.map(termOf),
    instruments: design.instruments.map(termOf),
    effects,
    manyLevels: levels.slice(1).reduce((total, count) => total + count, 0) > MAX_DENSE_LEVELS,
    cluster,
    weights,
    condition: spec.sample?.trim()
      ? variables.nameOf({ ...evaluateExpression(spec.sample, dataset), name: `sample ${spec.sample}` })
      : null,
    needs: [...new Set([...needs, ...effects.flat(), ...cluster, ...(weights ? [weights] : [])])],
    se: seKindOf(spec),
  };
}

export async function planScripts(
  dataset: Dataset,
  specs: (ModelSpec & { name: string })[],
  runtime: Runtime,
): Promise<ScriptPlan> {
  const variables = new ScriptVariables();
  const models: ScriptModel[] = [];
  for (const spec of specs) {
    const { name, formula, estimator = 'ols' } = spec;
    const extras = EXTRAS.filter((key) => [spec[key] ?? []].flat().length > 0).map((key) =>
      key === 'eventStudy' ? 'the test of the leads and the band' : key,
    );
    try {
      if (estimator !== 'ols')
        models.push({ name, formula, fit: null, leftOut: `the estimator ${estimator}` });
      else
        models.push({
          name,
          formula,
          fit: await planFit(dataset, spec, variables, runtime),
          leftOut: extras.join(', ') || null,
        });
    } catch (error) {
      models.push({
        name,
        formula,
        fit: null,
        leftOut: `this model, which fails: ${toProblem(error).message}`,
      });
    }
  }
  return { dataset: { rows: dataset.rows, columns: variables.columns }, models };
}
