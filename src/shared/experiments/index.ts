import type { ExperimentInfo } from '../simulation';

/** In the order of the Simulate screen. */
export const EXPERIMENTS: ExperimentInfo[] = [];
