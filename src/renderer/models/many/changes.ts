// The changes that several models can take together, and why one of them may not.
import { variablesIn } from '@compute/data/expression/parse';
import { seWordsOf } from '@compute/methods/framework/lookup';
import { effectsOf, withEffects } from '@compute/model/formula/effects';
import { expressionOf, printFactor, printFixedEffect, printTerm } from '@compute/model/formula/print';
import type { Factor, Formula, Term } from '@compute/model/formula/types';
import type { ProjectModel } from '@contract/project';
import { builderParts } from '@renderer/methods/framework/lookup';
import type { KnownData } from '@renderer/methods/framework/view';
import { ignoresClusters, type SeKind } from '@shared/se-kinds';
import { addTerms, termKey, withFixedEffects, withTerms } from '../builder/formula-edits';
import { isMarked, withMarks } from '../builder/many-terms';
import { keysAfter } from '../builder/method-keys';
import { parseModel, printChange, type ModelChange } from '../builder/parsed-model';
import { allowsTwoWay, clusteredBy, suitableKinds, withCluster } from '../builder/se-choices';

/** What becomes of one model. Without `changes` it stays as it is. A `note` is a sentence after its name. */
interface Effect {
  changes?: ModelChange;
  note?: string;
}

export interface JointChange {
  /** For Undo, which adds how many models it concerns. */
  label: string;
  /** The variable that it brings in, which a model of another data set may lack. */
  needs?: string;
  effectOn(model: ProjectModel, formula: Formula | undefined): Effect;
}

const unchanged = (reason: string): Effect => ({ note: `is unchanged: ${reason}.` });

const ofFormula = (
  label: string,
  needs: string | undefined,
  edit: (formula: Formula, model: ProjectModel) => Effect,
): JointChange => ({
  label,
  needs,
  effectOn: (model, formula) => (formula ? edit(formula, model) : unchanged('its formula cannot be read')),
});

export const setWeights = (weights: string | undefined): JointChange => ({
  label: 'Change the weights',
  needs: weights,
  effectOn: () => ({ changes: { weights } }),
});

/** Undefined is each model's usual kind. */
export const setErrors = (se: SeKind | undefined): JointChange => ({
  label: 'Change the standard errors',
  effectOn(model) {
    if (!se || suitableKinds(model).includes(se)) return { changes: { se } };
    const obstacle = suitableKinds({ ...model, cluster: [''] }).includes(se) ? 'clustering' : 'estimator';
    return unchanged(`${seWordsOf(se).name} standard errors do not go with its ${obstacle}`);
  },
});

/** Sets the first or the second cluster variable, or with no `name` removes it. */
export const setCluster = (place: 0 | 1, name?: string): JointChange => ({
  label: 'Change the cluster',
  needs: name,
  effectOn(model) {
    const { cluster = [] } = model;
    if (name && place > cluster.length) return unchanged('it has no first cluster variable');
    if (name && place === 1 && !allowsTwoWay(model))
      return unchanged('its estimator cannot cluster two ways');
    const changes = clusteredBy(model, name ? withCluster(cluster, place, name) : cluster.slice(0, place));
    const next = { ...model, ...changes };
    if (!next.se) return { changes };
    const kind = `${seWordsOf(next.se).name} standard errors`;
    if (!suitableKinds(next).includes(next.se))
      return {
        changes: { se: undefined, ...clusteredBy({ ...model, se: undefined }, next.cluster ?? []) },
        note: `now has the usual standard errors, since ${kind} do not go with this clustering.`,
      };
    return {
      changes,
      note: name && ignoresClusters(next.se) ? `keeps its ${kind}, which ignore clusters.` : undefined,
    };
  },
});

const variableOf = (factor: Factor): string | undefined => variablesIn(expressionOf(factor)).at(0);

function otherRole({ outcome, endogenous, instruments }: Formula, factor: Factor): Effect | undefined {
  const name = printFactor(factor);
  const isIn = (terms: Term[]) => terms.some((term) => printTerm(term) === name);
  if (outcome === name) return unchanged(`${name} is its outcome`);
  if (isIn(endogenous)) return unchanged(`${name} is endogenous in it`);
  return isIn(instruments) ? unchanged(`${name} is one of its instruments`) : undefined;
}

export const addRegressor = (factor: Factor): JointChange =>
  ofFormula(
    `Add ${printFactor(factor)}`,
    variableOf(factor),
    (formula) => otherRole(formula, factor) ?? { changes: { formula: addTerms(formula, [[factor]]) } },
  );

export const removeRegressor = (term: Term): JointChange =>
  ofFormula(`Remove ${printTerm(term)}`, undefined, (formula) => {
    const kept = formula.terms.filter((other) => termKey(other) !== termKey(term));
    return kept.length < formula.terms.length ? { changes: { formula: withTerms(formula, kept) } } : {};
  });

/** A main effect is replaced in its interactions too, and the new terms take the marks of the old. */
export const replaceRegressor = (old: Term, factor: Factor): JointChange =>
  ofFormula(`Replace ${printTerm(old)}`, variableOf(factor), (formula, model) => {
    if (!formula.terms.some((term) => termKey(term) === termKey(old)))
      return unchanged(`it has no regressor ${printTerm(old)}`);
    const replaced = (term: Term): Term =>
      termKey(term) === termKey(old)
        ? [factor]
        : term.map((each) => (termKey([each]) === termKey(old) ? factor : each));
    const marks = builderParts(model, 'marks').map((kind) => {
      const marked = formula.terms.filter((term) => isMarked(kind.read(model), term));
      return kind.write(withMarks(withMarks(kind.read(model), marked, false), marked.map(replaced), true));
    });
    const changes = { formula: withTerms(formula, formula.terms.map(replaced)) };
    return otherRole(formula, factor) ?? { changes: Object.assign(changes, ...marks) as ModelChange };
  });

/** `a^b` and `b^a` are one effect. */
export const effectKey = (effect: string[]): string => printFixedEffect(effect.toSorted());

export const addEffect = (name: string): JointChange =>
  ofFormula(`Absorb ${name}`, name, (formula) => ({
    changes: { formula: withFixedEffects(formula, [...formula.fixedEffects, [name]]) },
  }));

/** Replaces a fixed effect, which keeps its slopes, or with no `name` removes it. */
export const replaceEffect = (old: string[], name?: string): JointChange =>
  ofFormula(`${name ? 'Replace' : 'Remove'} ${printFixedEffect(old)}`, name, (formula) => {
    const index = formula.fixedEffects.findIndex((effect) => effectKey(effect) === effectKey(old));
    if (index < 0) return name ? unchanged(`it has no fixed effect ${printFixedEffect(old)}`) : {};
    const effects = effectsOf(formula);
    const replacement = name ? [{ ...effects[index], names: [name] }] : [];
    return { changes: { formula: withEffects(formula, effects.toSpliced(index, 1, ...replacement)) } };
  });

/** The keys to overwrite in each model, by its id, and what the user should be told. */
export function planChange(
  change: JointChange,
  models: ProjectModel[],
  dataOf: (model: ProjectModel) => KnownData,
) {
  const edits = new Map<string, Partial<ProjectModel>>();
  const notes: string[] = [];
  for (const model of models) {
    const data = dataOf(model);
    const names = data.columns.map(({ name }) => name);
    const before = parseModel(model, names)?.formula;
    const { changes, note } =
      change.needs === undefined || names.includes(change.needs)
        ? change.effectOn(model, before)
        : unchanged(`its data set has no variable ${change.needs}`);
    if (note) notes.push(`${model.name} ${note}`);
    if (!changes) continue;
    const after = changes.formula;
    const following = after && keysAfter({ ...model, ...printChange(changes) }, { before, after, data });
    edits.set(model.id, printChange({ ...changes, ...following }));
  }
  return { edits, notes };
}
