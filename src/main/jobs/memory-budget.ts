import { totalmem } from 'node:os';
import { UserError } from '@shared/errors';

const UNITS: Record<string, number> = { m: 1e6, g: 1e9, t: 1e12 };

/**
 * The bytes that a job may take: all of the computer's, or of its container's. What is free now is no guide, since
 * systems fill idle memory with caches and give it back on demand.
 */
export function memoryBudget(setting = process.env.CLUSTERWISE_MEMORY): number {
  if (!setting) return Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const [, size, unit = ''] = /^(\d+(?:\.\d+)?) *([mgt])b?$/.exec(setting.trim().toLowerCase()) ?? [];
  const bytes = Number(size) * UNITS[unit];
  if (bytes > 0) return bytes;
  throw new UserError(
    'bad-setting',
    `CLUSTERWISE_MEMORY is "${setting}", which is not a size. Set it to one such as 16GB or 500MB, or remove it.`,
  );
}
