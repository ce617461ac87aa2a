import type { ExperimentInfo } from '../simulation';
import { ccvExperiment } from './ccv';
import { checkExperiment } from './check';
import { dynamicPanelInfo, spilloversInfo } from './exclusion';
import { groupedInfo } from './grouped';
import { leaveOutInfo } from './leave-out';

/** In the order of the Simulate screen. */
export const EXPERIMENTS: ExperimentInfo[] = [
  checkExperiment,
  ccvExperiment,
  groupedInfo,
  dynamicPanelInfo,
  spilloversInfo,
  leaveOutInfo,
];
