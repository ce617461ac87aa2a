export const BASE_RULES = ['default', 'first', 'last', 'commonest', 'none'] as const;

/** A level that is left out where Stata would leave it out, or the rule that finds it. */
export type Base = number | (typeof BASE_RULES)[number];

/** One ingredient of a term. `expression` is always canonical text that the expression parser reads. */
export type Factor =
  /** A bare variable. A text variable is expanded into dummies. */
  | { kind: 'variable'; name: string }
  /** A call such as `log(x)` or `I(x^2)`; `expression` is the whole call, and the result term's name. */
  | { kind: 'expression'; expression: string }
  /** `factor(a, ref = -1)`. It has a `ref` or a `base`, or neither. */
  | { kind: 'categorical'; expression: string; ref?: number | string; base?: Base }
  /** `poly(p, 4)`: raw powers from 1 to `degree`. */
  | { kind: 'polynomial'; expression: string; degree: number };

export const omitsBase = (factor: Factor): boolean =>
  factor.kind === 'categorical' && factor.base !== undefined && factor.base !== 'none';

/** The product of its factors: `a:b`. */
export type Term = Factor[];

/** A formula with `*`, parentheses and ranges expanded, and repeated terms removed. */
export interface Formula {
  /** An expression. Null in a draft such as `~ x`. */
  outcome: string | null;
  terms: Term[];
  /** False after `- 1` or `+ 0`. */
  intercept: boolean;
  /** Variable names; `a^b` is `['a', 'b']`. */
  fixedEffects: string[][];
  /** Varying slopes, if there are any. `id[t]` is among the `fixedEffects` too, and `id[[t]]` is not: see `effectsOf`. */
  slopes?: { by: string[]; expressions: string[] }[];
  /** Both empty unless the formula has an `endogenous ~ instruments` part. */
  endogenous: Term[];
  instruments: Term[];
}

/** Of a formula, or of the design made from it. */
export const hasInstruments = ({
  endogenous,
  instruments,
}: Record<'endogenous' | 'instruments', unknown[]>): boolean => endogenous.length + instruments.length > 0;
