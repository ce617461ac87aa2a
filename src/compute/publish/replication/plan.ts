// Lays the models out for a script in another language: plain numeric variables with safe names, and each
// regressor as a product of them. No text of the user's then needs to stand in the script's code.
import { findColumn } from '@compute/data/columns';
import { evaluateExpression } from '@compute/data/expression/evaluate';
import { columnCount } from '@compute/data/level-basis';
import { withShownTerms } from '@compute/methods/framework/dependencies';
import { designFor, expandModel, hypothesesOf } from '@compute/methods/framework/design';
import { requireSuitableErrors } from '@compute/methods/framework/estimate';
import { estimatorOf, methodOf, withDefaultErrors } from '@compute/methods/framework/lookup';
import { ownFitOf, type OwnFit } from '@compute/methods/framework/own-fit';
import type { Scripts, ScriptShape } from '@compute/methods/framework/scripts';
import type { Design } from '@compute/model/design/design';
import { monomialReader } from '@compute/model/design/monomials';
import { plainRegressor, type Regressor } from '@compute/model/design/regressors';
import { effectsOf } from '@compute/model/formula/effects';
import type { Runtime } from '@compute/numerics/runtime';
import type { Dataset } from '@shared/data';
import { toProblem } from '@shared/errors';
import { MAX_DENSE_LEVELS } from '@shared/limits';
import { DEFAULT_LEVEL, seKindOf, type ModelSpec } from '@shared/model';
import type { SeKind } from '@shared/se-kinds';
import { planHypotheses, type ScriptHypotheses } from './hypotheses';
import { planSaves, type ScriptSave } from './saved';
import { ScriptVariables } from './variables';

export interface ScriptTerm {
  term: string;
  /** None for the intercept. */
  parts: ({ variable: string; power: number } | { variable: string; equals: number } | { times: number })[];
}

export interface ScriptFit extends ScriptHypotheses {
  outcome: string;
  regressors: ScriptTerm[];
  endogenous: ScriptTerm[];
  instruments: ScriptTerm[];
  effects: string[][];
  /** For each effect, its varying slopes if it has any. Without `constant` it has no dummies. */
  slopes: ({ constant: boolean; terms: ScriptTerm[] } | null)[];
  /** The effects other than the largest have too many levels for a dummy each. */
  manyLevels: boolean;
  cluster: string[];
  weights: string | null;
  /** A variable that is nonzero in the sample. */
  condition: string | null;
  /** Every variable that must not be missing. */
  needs: string[];
  se: SeKind;
  level: number;
  scripts: Scripts;
  saves: ScriptSave[];
}

export interface ScriptModel {
  name: string;
  formula: string;
  /** The name of its data in the scripts, and of their file without the extension. */
  data: string;
  fit: ScriptFit | null;
  /** Why there is no fit, or what the model asks for that neither script does. */
  leftOut: string | null;
}

export interface ScriptPlan {
  dataset: Dataset;
  models: ScriptModel[];
}

function extrasOf(model: ModelSpec & { studies?: object }, tests: ModelSpec['tests'] = []): string | null {
  const { marginalEffects, studies } = model;
  const extras = [
    [model, ...tests].some((part) => part.bootstrap) && 'the bootstrap',
    marginalEffects?.length && 'marginal effects',
    model.predictions?.length && 'predicted values',
    studies && Object.keys(studies).length > 0 && 'studies',
  ];
  return extras.filter(Boolean).join(', ') || null;
}

/** Spells out powers and products, as in I(year^2), so that a script can centre the variables in them. */
function termWriter(design: Design, variables: ScriptVariables): (regressor: Regressor) => ScriptTerm {
  const monomialOf = monomialReader(design);
  const known = [...design.columns, ...design.dataset.columns];
  return (regressor) => {
    const { term } = regressor;
    const { scale, parts } = monomialOf(regressor);
    const factors = parts.map(({ values, ...rest }) => {
      const column = known.find((other) => other.values === values);
      return {
        variable: variables.nameOf(column ?? { name: `factor of ${term}`, type: 'number', values }),
        ...rest,
      };
    });
    return { term, parts: scale === 1 ? factors : [{ times: scale }, ...factors] };
  };
}

/** The ordinary model and its design. A method with a fit of its own keeps its errors, its clusters and the controls. */
async function layOut(
  data: Dataset,
  model: ModelSpec,
  runtime: Runtime,
): Promise<{ dataset: Dataset; spec: ModelSpec; design: Design; own?: OwnFit }> {
  const own = await ownFitOf(data, model, runtime);
  const cluster = own?.design.sample.clusters.map(({ column }) => column.name);
  const { dataset, spec } = await expandModel(data, own ? withDefaultErrors({ ...model, cluster }) : model);
  requireSuitableErrors(own ? model : spec);
  const design = await designFor(dataset, spec, runtime);
  const regressors = design.regressors.filter(
    ({ source }) => !own?.terms.some((term) => term.source === source),
  );
  return { dataset, spec, design: { ...design, regressors }, own };
}

function withScriptNames(scripts: Scripts, named: (name: string) => string): Scripts {
  const { own } = scripts.r;
  if (!own) return scripts;
  const variables = Object.fromEntries(
    Object.entries(own.variables).map(([role, name]) => [role, named(name)]),
  );
  return { ...scripts, r: { ...scripts.r, own: { ...own, variables } } };
}

async function planFit(
  data: Dataset,
  model: ModelSpec,
  scriptsFor: (shape: ScriptShape) => Scripts,
  variables: ScriptVariables,
  runtime: Runtime,
): Promise<Pick<ScriptModel, 'fit' | 'leftOut'>> {
  const { dataset, spec, design, own } = await layOut(data, model, runtime);
  const sets = own ? { tests: own.tests, bands: own.bands } : await hypothesesOf(model, design);
  const hypotheses = planHypotheses(
    { ...model, ...sets },
    own ? { ...design, regressors: own.terms } : design,
  );
  const needs = design.columns.map((column) => variables.nameOf(column));
  const named = (name: string): string => variables.nameOf(findColumn(dataset, name));
  const termOf = termWriter(design, variables);
  const [effects, cluster] = [
    effectsOf(design.formula).map(({ names }) => names.map(named)),
    (spec.cluster ?? []).map(named),
  ];
  const weights = spec.weights ? named(spec.weights) : null;
  const levels = design.sample.effects.map(columnCount).sort((a, b) => b - a);
  const slopes = design.sample.effects.map(({ slopes: own }) =>
    own ? { constant: own.constant, terms: own.variables.map(plainRegressor).map(termOf) } : null,
  );
  const slopeTerms = slopes.flatMap((own) => own?.terms ?? []);
  const [regressors, endogenous, instruments] = [
    design.regressors,
    design.endogenous,
    design.instruments,
  ].map((terms) => terms.map(termOf));
  const factors = [...regressors, ...endogenous, ...instruments, ...slopeTerms].flatMap(({ parts }) =>
    parts.flatMap((part) => ('variable' in part ? part.variable : [])),
  );
  const fit = {
    outcome: needs[0],
    regressors,
    endogenous,
    instruments,
    effects,
    slopes,
    manyLevels: levels.slice(1).reduce((total, count) => total + count, 0) > MAX_DENSE_LEVELS,
    cluster,
    weights,
    condition: spec.sample?.trim()
      ? variables.nameOf({ ...evaluateExpression(spec.sample, dataset), name: `sample ${spec.sample}` })
      : null,
    needs: [...new Set([...needs, ...factors, ...effects.flat(), ...cluster, ...(weights ? [weights] : [])])],
    se: seKindOf(spec),
    level: spec.level ?? DEFAULT_LEVEL,
    scripts: withScriptNames(
      scriptsFor({
        model,
        dataset,
        absorbs: effects.length > 0 || cluster.length > 1,
        hasIntercept: effects.length > 0 ? design.formula.fixedEffects.length > 0 : design.hasConstant,
        endogenous: endogenous.length,
        design,
        nameOf: (column) => variables.nameOf(column),
        weights,
      }),
      named,
    ),
    saves: own ? [] : planSaves(model, design, variables),
    ...hypotheses,
  };
  fit.condition = fit.scripts.rows ?? fit.condition;
  if (fit.scripts.r.reportsItself) fit.saves = fit.saves.map((save) => ({ ...save, computable: false }));
  return { fit, leftOut: extrasOf(model, sets.tests) };
}

export async function planScripts(
  dataset: Dataset,
  specs: (ModelSpec & { name: string })[],
  runtime: Runtime,
  data = 'data',
): Promise<ScriptPlan> {
  const variables = new ScriptVariables();
  const models: ScriptModel[] = [];
  for (const spec of specs) {
    const { name, formula } = spec;
    const { script } = await methodOf(spec).load();
    try {
      const planned = script
        ? await planFit(dataset, withShownTerms(spec, spec, dataset), script, variables, runtime)
        : { fit: null, leftOut: `the estimator ${estimatorOf(spec).name}` };
      models.push({ name, formula, data, ...planned });
    } catch (error) {
      models.push({
        name,
        formula,
        data,
        fit: null,
        leftOut: `this model, which fails: ${toProblem(error).message}`,
      });
    }
  }
  return { dataset: { rows: dataset.rows, columns: variables.columns }, models };
}
