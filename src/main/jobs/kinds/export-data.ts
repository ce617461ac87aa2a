import type { DataFormat, Dataset } from '@shared/data';
import { exportData } from '../../export/data/index';
import type { JobContext } from '../registry';

export function run(
  { dataset, format, path }: { dataset: Dataset; format: DataFormat; path: string },
  context: JobContext,
) {
  return exportData(dataset, format, path, context);
}
