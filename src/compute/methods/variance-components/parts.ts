// The parts of a decomposition under the user's own names, for the window, the tables and the plot alike.
import type { ModelResult } from '@shared/result';
import { COMPONENT_NAMES, type Component, type ComponentsExtra } from './result';

export type Decomposed = ModelResult & ComponentsExtra;
export type Naming = 'term' | 'label';

export interface Part extends Component {
  /** Such as "firm effects". */
  label: string;
}

export const TWICE_THE_COVARIANCE = 'Twice the covariance';

/** The one that moves, and then the one that it moves between. */
export const effectNames = ({ fixedEffects }: ModelResult, naming: Naming): string[] =>
  fixedEffects.map(({ name, label }) => (naming === 'label' ? label : name));

/** The first effect, the second, and their covariance, which is labelled as its share is. */
export function partsOf(result: Decomposed, naming: Naming): Part[] {
  const [firm, covariance, worker] = COMPONENT_NAMES.map((_, at) => result.components.rows[at]);
  const [first, second] = effectNames(result, naming);
  return [
    { ...worker, label: `${first} effects` },
    { ...firm, label: `${second} effects` },
    { ...covariance, label: TWICE_THE_COVARIANCE },
  ];
}

/** The power of ten of the outcome's variance, which sets the decimals of its parts. */
export const magnitudeOf = ({ components }: ComponentsExtra): number =>
  Math.max(-12, Math.floor(Math.log10(components.outcomeVariance)));

/** Two significant digits, since rounding to one could take a third off a margin. */
export const marginDigits = (margin: number, digits: number): number =>
  margin > 0 ? Math.min(digits + 3, Math.max(digits, 1 - Math.floor(Math.log10(margin)))) : digits;
