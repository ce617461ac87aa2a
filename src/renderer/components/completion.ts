import { FUNCTION_HELP } from '@compute/data/expression/functions';
import { quoteName } from '@compute/data/expression/print';
import type { VariableInfo } from '@shared/data';
import { searchVariables } from './variable-search';

export interface FunctionHelp {
  name: string;
  signature: string;
  help: string;
}

export interface Completion {
  name: string;
  label?: string;
  shown: string;
  inserted: string;
  variable?: VariableInfo;
}

const MAX_OFFERED = 8;
const NAME_AT_END = /[\p{L}_.][\p{L}\p{N}_.]*$/u;
/** Finished strings and quoted names, or the one that is still open at the end. */
const QUOTED = /"[^"]*"?|'[^']*'?|`[^`]*`?/g;

/** The unfinished name that ends at the caret, with its opening backtick if it has one. */
export function nameBefore(text: string, caret: number): string {
  const before = text.slice(0, caret);
  const quoted = [...before.matchAll(QUOTED)].at(-1)?.[0] ?? '';
  const stillOpen = quoted.length === 1 || quoted.at(-1) !== quoted[0];
  if (stillOpen) return quoted.startsWith('`') ? quoted : '';
  const name = NAME_AT_END.exec(before)?.[0] ?? '';
  const insideNumber = /\d$/.test(before.slice(0, caret - name.length)) || /^\.\d/.test(name);
  return insideNumber ? '' : name;
}

export function completionsFor(
  typed: string,
  variables: readonly VariableInfo[],
  functions: readonly FunctionHelp[] = FUNCTION_HELP,
): Completion[] {
  const all: Completion[] = [
    ...functions
      .filter(({ name }) => name.startsWith(typed))
      .map(({ name, signature, help }) => ({ name, label: help, shown: signature, inserted: `${name}(` })),
    ...variables.map((variable) => ({
      name: variable.name,
      label: variable.label,
      shown: variable.name,
      inserted: quoteName(variable.name),
      variable,
    })),
  ];
  const offered = searchVariables(all, typed.replace(/^`/, '')).slice(0, MAX_OFFERED);
  // A finished name needs no offer, and Enter should then submit.
  return offered.some(({ inserted }) => inserted === typed) ? [] : offered;
}
