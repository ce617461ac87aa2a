import { basename } from 'node:path';
import type { ImportChoices } from '@shared/import';
import { readDataFile } from '../../import/index';
import type { JobContext } from '../registry';

export interface DataFile extends ImportChoices {
  path: string;
}

export function run({ path, ...choices }: DataFile, context: JobContext) {
  const stage = `Reading ${basename(path)}`;
  return readDataFile(path, {
    ...choices,
    runtime: context,
    onProgress: (fraction) => context.report({ stage, fraction }),
  });
}
