import type { ModelSpec } from '@shared/analysis';
import type { Dataset } from '@shared/data';
import type { Estimation } from '@shared/result';
import type { Runtime } from '../runtime';

export interface EstimateOptions {
  /** Without this, a fit that would take minutes is refused with the code `slow`. */
  allowSlow: boolean;
}

export type Estimator = (
  dataset: Dataset,
  spec: ModelSpec,
  runtime: Runtime,
  options: EstimateOptions,
) => Promise<Estimation>;
