import type { Panel } from './data';
import type { Step } from './steps';

/** A one-step remedy that the window offers as a button beside a warning or an error. */
export type Fix =
  /** Replace the formula term by a fixed effect of the variable, with any `slopes`. */
  | { kind: 'absorb'; label: string; term: string; variable: string; slopes?: string[] }
  /** Overwrite these keys of the model. Null removes a key, since JSON cannot carry undefined. */
  | { kind: 'change-model'; label: string; changes: Record<string, unknown> }
  /** Add a last step to the preparation of the data. */
  | { kind: 'add-step'; label: string; step: Step }
  /** Replace the declaration of the panel. */
  | { kind: 'declare-panel'; label: string; panel: Panel }
  /** Estimate a model that waits, because it is slow or for an answer. */
  | { kind: 'run-slow'; label: string };

/** A warning or an error as data. The message names the cause and the way out. */
export interface Problem {
  code: string;
  message: string;
  /** Offset in the expression or formula that the message is about. */
  position?: number;
  fix?: Fix;
}

/** A fault in the user's input, as opposed to a bug. Its message is shown as it is. */
export class UserError extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly extra: Pick<Problem, 'position' | 'fix'> = {},
  ) {
    super(message);
  }

  static from({ code, message, ...extra }: Problem): UserError {
    return new UserError(code, message, extra);
  }
}

/**
 * A fault of one part of a job, which the job may report and go past. Cancelling is none. Nor is a limit of the
 * desktop app: the outcome would be stored with that gap, and the command line would never fill it.
 */
export const isRefusal = (error: unknown): error is UserError =>
  error instanceof UserError && !['cancelled', 'desktop-limit'].includes(error.code);

/** Errors lose their class between threads and over the API, so they travel as a `Problem`. */
export function toProblem(error: unknown): Problem {
  if (error instanceof UserError) return { code: error.code, message: error.message, ...error.extra };
  const cause = error instanceof Error ? error.message : String(error);
  return { code: 'internal', message: `Clusterwise met an unexpected fault: ${cause}` };
}
