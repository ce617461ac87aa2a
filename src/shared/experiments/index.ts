import type { ExperimentInfo } from '../simulation';
import { ccvExperiment } from './ccv';

/** In the order of the Simulate screen. */
export const EXPERIMENTS: ExperimentInfo[] = [ccvExperiment];
