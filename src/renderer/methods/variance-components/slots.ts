import { effectsOf } from '@compute/model/formula/effects';
import { parseFormula } from '@compute/model/formula/parse';
import { printTerm } from '@compute/model/formula/print';
import type { Formula } from '@compute/model/formula/types';
import { usualFactor } from '@renderer/models/builder/formula-edits';
import type { ParsedModel } from '@renderer/models/builder/parsed-model';
import { termChip, type Chip, type Slot } from '@renderer/models/builder/slots';

export const effectNamesIn = (formula: Formula): string[] =>
  effectsOf(formula).map(({ names }) => names.join('^'));

/** An analysis file may put any terms in one entry, and the estimator reports those that cannot be read. */
function chipOf(text: string): Chip {
  try {
    const { terms } = parseFormula(`~ ${text}`, []);
    if (terms.length === 1) return termChip(terms[0]);
  } catch {
    // It is shown as it is written.
  }
  return { text, uses: [] };
}

const regressedSlot = (effect: string): Slot => ({
  id: 'regress-on',
  title: `Regress ${effect} effects on`,
  mark: 'R',
  placeholder: 'Nothing',
  takesMany: true,
  chips: ({ regressOn = [] }) => regressOn.map(chipOf),
  add: ({ regressOn = [] }, name, coded) => ({
    regressOn: [...new Set([...regressOn, printTerm([usualFactor({ name, coded })])])],
  }),
  remove: ({ regressOn = [] }, index) => ({
    regressOn: regressOn.length > 1 ? regressOn.toSpliced(index, 1) : undefined,
  }),
});

export function arrangeSlots(usual: Slot[], model: ParsedModel): Slot[] {
  const second = effectNamesIn(model.formula).at(1);
  return [
    ...usual.map((slot) => (slot.id === 'regressors' ? { ...slot, title: 'Controls' } : slot)),
    ...(second || model.regressOn?.length ? [regressedSlot(second ?? 'the second')] : []),
  ];
}
