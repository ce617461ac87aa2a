import { variablesIn } from '@compute/data/expression/parse';
import { nameOf, quoteName } from '@compute/data/expression/print';
import { effectsOf, withEffects, type WrittenEffect } from '@compute/model/formula/effects';
import { printEffect, printTerm } from '@compute/model/formula/print';
import type { Term } from '@compute/model/formula/types';
import { addTerms, expressionOf, usualFactor, withFixedEffects } from './formula-edits';
import { printModel, type ModelChange, type ParsedModel } from './parsed-model';
import { clusteredBy, withCluster } from './se-choices';

/** The type of a dragged variable, whose data is its name. */
export const VARIABLE_DRAG = 'application/x-clusterwise-variable';

export interface Chip {
  /** As the formula spells it. */
  text: string;
  /** Every variable that it uses. */
  uses: string[];
  /** The variable that it stands for, if there is just one. */
  variable?: string;
}

/** The slots that every model has. */
export type SlotId = 'outcome' | 'regressors' | 'effects' | 'cluster' | 'weights';

/** A role that variables are put into. */
export interface Slot {
  /** A `SlotId`, or a name that a method gives to a slot of its own. */
  id: string;
  title: string;
  /** Marks the slot's variables in the variable list. */
  mark: string;
  placeholder: string;
  /** Whether it stays the target of clicks once a variable is added. */
  takesMany: boolean;
  chips(model: ParsedModel): Chip[];
  /** `coded` says that the variable's numbers stand for categories. */
  add(model: ParsedModel, name: string, coded?: boolean): ModelChange;
  remove(model: ParsedModel, index: number): ModelChange;
}

const nameChip = (name: string): Chip => ({ text: name, uses: [name], variable: name });

function expressionChip(text: string, expressions: string[]): Chip {
  const uses = [...new Set(expressions.flatMap(variablesIn))];
  return {
    text: nameOf(text) ?? text,
    uses,
    variable: expressions.length === 1 && uses.length === 1 ? uses[0] : undefined,
  };
}

export const termChip = (term: Term): Chip => expressionChip(printTerm(term), term.map(expressionOf));

function effectChip(effect: WrittenEffect): Chip {
  const { names, slopes } = effect;
  if (names.length === 1 && slopes.length === 0) return nameChip(names[0]);
  const uses = [...new Set([...names, ...slopes.flatMap(variablesIn)])];
  return { text: printEffect(effect), uses, variable: names.length === 1 ? names[0] : undefined };
}

export const SLOTS: Slot[] = [
  {
    id: 'outcome',
    title: 'Outcome',
    mark: 'Y',
    placeholder: 'The variable to explain',
    takesMany: false,
    chips: ({ formula: { outcome } }) => (outcome === null ? [] : [expressionChip(outcome, [outcome])]),
    add: ({ formula }, name) => ({ formula: { ...formula, outcome: quoteName(name) } }),
    remove: ({ formula }) => ({ formula: { ...formula, outcome: null } }),
  },
  {
    id: 'regressors',
    title: 'Regressors',
    mark: 'X',
    placeholder: 'Treatment and controls',
    takesMany: true,
    chips: ({ formula }) => formula.terms.map(termChip),
    add: ({ formula }, name, coded) => ({ formula: addTerms(formula, [[usualFactor({ name, coded })]]) }),
    remove: ({ formula }, index) => ({ formula: { ...formula, terms: formula.terms.toSpliced(index, 1) } }),
  },
  {
    id: 'effects',
    title: 'Fixed effects',
    mark: 'FE',
    placeholder: 'None',
    takesMany: true,
    chips: ({ formula }) => effectsOf(formula).map(effectChip),
    add: ({ formula }, name) => ({ formula: withFixedEffects(formula, [...formula.fixedEffects, [name]]) }),
    remove: ({ formula }, index) => ({
      formula: withEffects(formula, effectsOf(formula).toSpliced(index, 1)),
    }),
  },
  {
    id: 'cluster',
    title: 'Cluster',
    mark: 'C',
    placeholder: 'None: independent rows',
    takesMany: false,
    chips: ({ cluster = [] }) => cluster.map(nameChip),
    add: (model, name) => clusteredBy(printModel(model), withCluster(model.cluster, 0, name)),
    remove: (model, index) => clusteredBy(printModel(model), (model.cluster ?? []).toSpliced(index, 1)),
  },
  {
    id: 'weights',
    title: 'Weights',
    mark: 'W',
    placeholder: 'None',
    takesMany: false,
    chips: ({ weights }) => (weights ? [nameChip(weights)] : []),
    add: (_, name) => ({ weights: name }),
    remove: () => ({ weights: undefined }),
  },
];

/** The Cluster slot as it takes a click after “Two-way…”. */
export const asSecondCluster = (slot: Slot): Slot => ({
  ...slot,
  title: 'Second cluster',
  add: (model, name) => clusteredBy(printModel(model), withCluster(model.cluster, 1, name)),
});
