// What the studies ask of a method whose fit ends in a weighted regression that is not of the outcome itself.
import type { Scoring } from '@compute/inference/cross-validation/cross-validate';
import type { Design } from '@compute/model/design/design';
import type { Runtime } from '@compute/numerics/runtime';
import type { Fit } from '@compute/regression/least-squares';
import type { Column, Dataset } from '@shared/data';
import type { ModelSpec } from '@shared/model';

/** What a residual plot shows of each row of the sample. */
export interface PlottedResiduals {
  fitted: Float64Array;
  residuals: Float64Array;
  /** For the means in bins. */
  weights: Float64Array | null;
  /** Where these are not plain residuals and fitted values. */
  axes?: { fitted: string; residual: string };
}

/** The working regression at the estimate. Its refit without a cluster is one step towards the model's own. */
export interface WorkingFit {
  design: Design;
  fit: Fit;
  scoring: Scoring;
  plotted: PlottedResiduals;
}

/** It gets the model with its wrappers' keys. Rows that lack a value in one of `alsoNeeded` are dropped too. */
export type WorkingFitter = (
  dataset: Dataset,
  model: ModelSpec,
  runtime: Runtime,
  alsoNeeded: Column[],
) => Promise<WorkingFit>;
