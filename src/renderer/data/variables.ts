import { quoteName } from '@compute/data/expression/print';
import { Tokens } from '@compute/data/expression/tokens';
import type { VariableInfo } from '@shared/data';
import type { Problem } from '@shared/errors';
import type { ComputedVariable, ProjectDocument } from '@shared/project';
import type { DataState } from '@shared/state';

/** A line of the variable list. One that could not be computed has an error and no `info`. */
export interface ListedVariable {
  name: string;
  label?: string;
  info?: VariableInfo;
  definition?: ComputedVariable;
  error?: Problem;
}

export function listVariables(data: DataState, definitions: ComputedVariable[]): ListedVariable[] {
  const imported = data.variables
    .filter((info) => !info.computed)
    .map((info) => ({ name: info.name, label: info.label, info }));
  const computed = definitions.map((definition) => ({
    name: definition.name,
    label: definition.label,
    definition,
    info: data.variables.find((info) => info.computed && info.name === definition.name),
    error: Object.hasOwn(data.variableErrors, definition.name)
      ? data.variableErrors[definition.name]
      : undefined,
  }));
  return [...imported, ...computed];
}

/** A usual transformation, which makes a new variable in one click. */
export interface Derivation {
  action: string;
  suffix: string;
  /** Follows the source's label in the new one. */
  note: string;
  expression(quotedName: string): string;
  needsPanel?: boolean;
}

export const DERIVATIONS: Derivation[] = [
  { action: 'Standardise', suffix: 'std', note: 'standardised', expression: (x) => `std(${x})` },
  { action: 'Log', suffix: 'log', note: 'log', expression: (x) => `log(${x})` },
  { action: 'Square', suffix: 'sq', note: 'squared', expression: (x) => `${x}^2` },
  { action: 'Is missing', suffix: 'missing', note: 'missing', expression: (x) => `isna(${x})` },
  { action: 'Lag', suffix: 'lag', note: 'lagged', expression: (x) => `lag(${x})`, needsPanel: true },
  { action: 'Difference', suffix: 'diff', note: 'change', expression: (x) => `diff(${x})`, needsPanel: true },
];

export function derive(source: ListedVariable, how: Derivation, taken: Set<string>): ComputedVariable {
  const stem = `${source.name}_${how.suffix}`;
  let name = stem;
  for (let copy = 2; taken.has(name); copy++) name = `${stem}${copy}`;
  return {
    name,
    expression: how.expression(quoteName(source.name)),
    label: `${source.label ?? source.name} (${how.note})`,
  };
}

/** What would stop working without this variable, in words: "model (2)", "variable age_sq", "the panel". */
export function usersOf(name: string, { variables, models, panel }: ProjectDocument): string[] {
  const reads = (text = ''): boolean => mentions(text, name);
  return [
    ...variables.filter(({ expression }) => reads(expression)).map((variable) => `variable ${variable.name}`),
    ...models
      .filter(
        (model) =>
          reads(model.formula) ||
          reads(model.sample) ||
          model.weights === name ||
          model.cluster?.includes(name),
      )
      .map((model) => `model ${model.name}`),
    ...(panel?.unit === name || panel?.time === name ? ['the panel'] : []),
  ];
}

function mentions(text: string, name: string): boolean {
  try {
    for (const tokens = new Tokens(text); !tokens.atEnd(); tokens.next()) {
      if (tokens.atName() && tokens.peek().text === name && !tokens.at('(', 1)) return true;
    }
    return false;
  } catch {
    return text.includes(name);
  }
}
