import type { ExperimentInfo } from '../simulation';
import { ccvExperiment } from './ccv';
import { checkExperiment } from './check';

/** In the order of the Simulate screen. */
export const EXPERIMENTS: ExperimentInfo[] = [checkExperiment, ccvExperiment];
