import type { DataFormat, Dataset } from '@shared/data';
import { exportData } from '../../export/data/index';

export function run({ dataset, format, path }: { dataset: Dataset; format: DataFormat; path: string }) {
  return exportData(dataset, format, path);
}
