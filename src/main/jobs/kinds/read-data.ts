import { basename } from 'node:path';
import type { ImportChoices } from '@shared/import';
import { readDataFile } from '../../import/index';
import '../kernels';
import type { JobContext } from '../registry';
import { warmUpAhead } from '../warm-up';

export interface DataFile extends ImportChoices {
  path: string;
}

export function readData({ path, ...choices }: DataFile, context: JobContext) {
  const stage = `Reading ${basename(path)}`;
  return readDataFile(path, {
    ...choices,
    runtime: context,
    onProgress: (fraction) => context.report({ stage, fraction }),
    onLargeFile: () => context.warmUpSoon(),
  });
}

export async function run(file: DataFile, context: JobContext) {
  const imported = await readData(file, context);
  warmUpAhead(imported.dataset, context);
  return imported;
}
