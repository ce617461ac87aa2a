import type { ColumnSummary, Panel } from '@shared/data';
import { UserError } from '@shared/errors';
import type { ModelSpec } from '@shared/model';
import type { ModelResult } from '@shared/result';

/** What a translation needs to know of the data. */
export interface CommandData {
  names: string[];
  describe: (name: string) => Pick<ColumnSummary, 'type' | 'missing' | 'distinct'> | undefined;
  panel?: Panel;
}

export type CommandKeys = Pick<
  ModelSpec,
  'formula' | 'estimator' | 'se' | 'cluster' | 'weights' | 'sample' | 'level'
> & { offset?: string };

/** A way in which the program's figures can differ from ours. */
export interface Difference {
  /** The rule, for a reader who has no result yet. */
  rule: string;
  /** For a fitted model: nothing if the rule does not bite, else the program's standard errors over ours, if known. */
  measure: (result: ModelResult) => { ratio?: number } | undefined;
}

export interface Translation {
  /** The command's full name, such as `regress`. */
  program: string;
  keys: CommandKeys;
  /** A panel that the command declares and its lags need. */
  panel?: Pick<Panel, 'unit' | 'time'>;
  /** What could not be carried over, so that the model is not the command's. */
  omissions: string[];
  /** What was assumed or respelt. */
  notes: string[];
  differences: Difference[];
}

export const blankTranslation = (program: string): Translation => ({
  program,
  keys: { formula: '' },
  omissions: [],
  notes: [],
  differences: [],
});

export const commandError = (message: string): UserError => new UserError('bad-command', message);
