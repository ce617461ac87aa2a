import { call } from '@renderer/api/client';
import { exportFile } from '@renderer/files/export-file';
import type { ReportFormat } from '@shared/report';
import { TABLE_FORMAT_NAMES } from '@shared/table';

export const exportReport = (format: ReportFormat): Promise<void> =>
  exportFile({ name: 'report', extension: format, formatName: TABLE_FORMAT_NAMES[format] }, (path) =>
    call('report/export', { format, path }),
  );
