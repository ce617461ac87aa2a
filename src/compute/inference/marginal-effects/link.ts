// What marginal effects and predictions ask of a model in which a link stands between the terms and the outcome.
import type { Design } from '@compute/model/design/design';
import type { Regressor } from '@compute/model/design/regressors';
import type { ColumnsAt } from '../predictions/scenario';

/** The change in a column on each row of the sample. Null where there is none. */
export type Move = (regressor: Regressor) => Float64Array | null;

/** A figure for each row, which depends on β through the row's index and through the columns that are moved. */
export interface RowFigures {
  values: Float64Array;
  /** Their derivatives with respect to the observed index. */
  byIndex: Float64Array;
  /** For each move, their derivatives with respect to the change that it makes in the index. */
  byMoves: [Move, Float64Array][];
}

/** It has no gradient where the model's variance does not give its uncertainty. */
export type LinkedMean = { estimate: number; gradient?: Float64Array } | { reason: string };

/** From a mean μ to the index η, back again, and dμ/dη. */
export interface LinkFunction {
  link(mean: number): number;
  mean(index: number): number;
  slope(index: number): number;
}

export interface Link {
  /** With the user's outcome and weights. */
  design: Design;
  family: LinkFunction;
  /** Why its means have no standard errors, if they have none. */
  noVariance?: string;
  /** What a reader of its means needs to know. */
  notes: string[];
  /** Whether any term changes, other than an offset. */
  reachesTerms(move: Move): boolean;
  /** From the observed columns to these. */
  moveTo(columnsAt: ColumnsAt): Move;
  meansAfter(move: Move): RowFigures;
  differences(to: Move, from: Move): RowFigures;
  /** `move` holds the columns' derivatives. */
  derivatives(move: Move): RowFigures;
  /** The weighted mean over some places in the sample, or over all. `undefinedAs` is the reason if it is not finite. */
  meanOf(figures: RowFigures, undefinedAs: string, places?: number[]): LinkedMean;
}
