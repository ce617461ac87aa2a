import { z } from 'zod';
import { variableName } from './descriptive';
import type { Estimate } from './result';

export const MAX_PREDICTED_VALUES = 50;

/** Tells one of a model's predictions from the others. */
export const predictionNameSchema = z.strictObject({
  variable: variableName('The variable that goes across.'),
  by: variableName('A second variable of the model, whose levels get a line each.').optional(),
});
export type PredictionName = z.infer<typeof predictionNameSchema>;

export const predictionSchema = predictionNameSchema.extend({
  at: z
    .array(z.number())
    .min(1)
    .max(MAX_PREDICTED_VALUES)
    .optional()
    .describe('The values of a numeric variable. By default they span its range in the sample.'),
});
export type PredictionSpec = z.infer<typeof predictionSchema>;

/** `term` is the variable's value in words. A prediction is no test, so it has no p-value. */
export interface PredictedRow extends Omit<Estimate, 'statistic' | 'p'> {
  /** The level of `by`, or null without one. */
  group: string | null;
  /** The variable's value, or a category's place from 0. */
  at: number;
  simultaneous: Pick<Estimate, 'lower' | 'upper'>;
  /** Why there is no estimate. */
  reason?: string;
}

export interface Prediction extends PredictionName {
  /** The variable's label, or its name. */
  label: string;
  axis: 'number' | 'date' | 'category';
  /** With absorbed effects, an interval is that of the distance from the sample's mean outcome, moved by that mean. */
  covers: 'prediction' | 'difference-from-mean' | 'nothing';
  /** Further sentences on how to read them, where the model has a link. */
  notes?: string[];
  rows: PredictedRow[];
  /** The sup-t critical value of the band over all of `rows`. */
  critical: number | null;
}

export const isSamePrediction = (a: PredictionName, b: PredictionName): boolean =>
  a.variable === b.variable && a.by === b.by;

export const hasPredictedValues = ({ rows }: Prediction): boolean =>
  rows.some(({ estimate }) => estimate !== null);

export const predictionTitle = ({ variable, by }: PredictionName, subject = 'Predicted values'): string =>
  `${subject} over ${variable}${by ? `, by ${by}` : ''}`;

const COVERAGE: Record<Prediction['covers'], string> = {
  prediction:
    'Each is the mean prediction with every row set to these values. The intervals are for that mean, not for a single outcome.',
  'difference-from-mean':
    'Each is the mean prediction with every row set to these values and its fixed effects kept. The intervals cover only its distance from the sample’s mean outcome, and leave out the uncertainty of that mean.',
  nothing: 'Each is the mean prediction with every row set to these values and its fixed effects kept.',
};

export const coverageNote = ({ covers, notes = [] }: Prediction): string =>
  [COVERAGE[covers], ...notes].join(' ');
