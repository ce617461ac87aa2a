import { UserError } from '@shared/errors';
import { bytesInWords } from '@shared/wording';

/** What the machine can give a job. */
export interface MemoryBudget {
  bytes: number;
  /** Each has working space of its own. */
  threads: number;
}

export const DOUBLE = 8;

/** Refuses a job that needs more than there is. `subject` starts the sentence. Without a budget, all is allowed. */
export function requireMemory(
  budget: MemoryBudget | undefined,
  needed: number,
  subject: string,
  advice: string,
): void {
  if (!budget || needed <= budget.bytes) return;
  throw new UserError(
    'not-enough-memory',
    `${subject} needs about ${bytesInWords(needed)} of memory, and this computer can give ${bytesInWords(budget.bytes)}. ${advice}`,
  );
}
