import type { Runtime } from '@compute/numerics/runtime';

/** Each kind of job is a module that exports `run(input, context)`. A thread loads it on first use. */
export const jobKinds = {
  'read-data': () => import('./kinds/read-data'),
  'load-example': () => import('./kinds/load-example'),
  'export-data': () => import('./kinds/export-data'),
  replicate: () => import('./kinds/replicate'),
  describe: () => import('./kinds/describe'),
  summarise: () => import('./kinds/summarise'),
  prepare: () => import('./kinds/prepare'),
  'save-variables': () => import('./kinds/save-variables'),
  levels: () => import('./kinds/levels'),
  'check-expression': () => import('./kinds/check-expression'),
  'guess-panel': () => import('./kinds/guess-panel'),
  'cluster-rows': () => import('./kinds/cluster-rows'),
  'grid-view': () => import('./kinds/grid-view'),
  distribution: () => import('./kinds/distribution'),
  missingness: () => import('./kinds/missingness'),
  balance: () => import('./kinds/balance'),
  onsets: () => import('./kinds/onsets'),
  binscatter: () => import('./kinds/binscatter'),
  descriptive: () => import('./kinds/descriptive'),
  trends: () => import('./kinds/trends'),
  study: () => import('./kinds/study'),
  'romano-wolf': () => import('./kinds/romano-wolf'),
  simulate: () => import('./kinds/simulate'),
  'simulate-data': () => import('./kinds/simulate-data'),
  estimate: () => import('./kinds/estimate'),
};

export type JobKind = keyof typeof jobKinds;
type Run<Kind extends JobKind> = Awaited<ReturnType<(typeof jobKinds)[Kind]>>['run'];
export type JobInput<Kind extends JobKind> = Parameters<Run<Kind>>[0];
export type JobOutput<Kind extends JobKind> = Awaited<ReturnType<Run<Kind>>>;

export interface JobContext extends Runtime {
  /** How many threads `map` may use. */
  threads: number;
  /** Starts the threads that `map` uses, so that a timed computation does not pay for it. */
  warmUp(): Promise<void>;
  /** Has those threads start and load the code of this job, or of a fit, while the caller goes on. */
  warmUpSoon(kind?: 'estimate'): void;
}
