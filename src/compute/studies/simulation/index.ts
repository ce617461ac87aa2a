import { ccv } from './ccv/experiment';
import { check } from './check/index';
import { dynamicPanel } from './dynamic-panel';
import type { Experiment } from './experiment';
import { grouped } from './grouped/experiment';
import { leaveOutBias } from './leave-out';
import { movers } from './movers';
import { spillovers } from './spillovers';

/** By the ids in `@shared/experiments`. */
export const RUNNERS: Record<string, Experiment<unknown, unknown>> = {
  check,
  ccv,
  grouped,
  'dynamic-panel': dynamicPanel,
  spillovers,
  'leave-out': leaveOutBias,
  movers,
};
