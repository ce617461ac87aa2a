import { basename } from 'node:path';
import { readDataFile } from '@main/import/index';
import type { JobContext } from '../registry';

export interface DataFile {
  path: string;
  sheet?: string;
}

export function run({ path, sheet }: DataFile, context: JobContext) {
  const stage = `Reading ${basename(path)}`;
  return readDataFile(path, { sheet, onProgress: (fraction) => context.report({ stage, fraction }) });
}
