import { ccv } from './ccv/experiment';
import { check } from './check/index';
import type { Experiment } from './experiment';

/** By the ids in `@shared/experiments`. */
export const RUNNERS: Record<string, Experiment<unknown, unknown>> = { check, ccv };
