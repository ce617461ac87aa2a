import type { ExperimentInfo } from '../simulation';
import { ccvInfo } from './ccv';
import { checkInfo } from './check';
import { dynamicPanelInfo, spilloversInfo } from './exclusion';
import { groupedInfo } from './grouped';
import { leaveOutInfo } from './leave-out';
import { moversInfo } from './movers';

/** In the order of the Simulate screen. */
export const EXPERIMENTS: ExperimentInfo[] = [
  checkInfo,
  ccvInfo,
  groupedInfo,
  dynamicPanelInfo,
  spilloversInfo,
  leaveOutInfo,
  moversInfo,
];
