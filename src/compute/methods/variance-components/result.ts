import type { LeftOut } from './options';

/** The variance of the second effect, the covariance, and the variance of the first. */
export const COMPONENT_NAMES = ['firm', 'covariance', 'worker'] as const;
export type ComponentName = (typeof COMPONENT_NAMES)[number];
export type ByComponent = Record<ComponentName, number>;

/** The chance that a corrected figure lies within its simulation error of the one that exact leverages give. */
export const SIMULATION_LEVEL = 0.99;

export interface Component {
  name: ComponentName;
  plugIn: number;
  /** The corrected figure. A variance may be negative. */
  estimate: number;
  /** Null with exact leverages. */
  simulationError: number | null;
  /** As shares of the outcome's variance, in which the covariance counts twice. */
  plugInShare: number;
  share: number;
}

export interface ComponentsExtra {
  /** Whatever the user calls them, `worker` is the formula's first effect and `firm` its second. */
  components: {
    workers: number;
    movers: number;
    firms: number;
    matches: number;
    outcomeVariance: number;
    rows: Component[];
    /** Null unless both variances are positive. */
    correlation: { plugIn: number | null; estimate: number | null; simulationError: number | null };
    leaveOut: LeftOut;
    leverages: 'exact' | number;
    /** Null with exact leverages. */
    seed: number | null;
    /** The counts before the sample was pruned. */
    unpruned: { rows: number; workers: number; movers: number; firms: number };
    /** They have no standard errors. An omitted one has a null estimate. */
    controls: { term: string; label: string; source: string; estimate: number | null }[];
  };
}
