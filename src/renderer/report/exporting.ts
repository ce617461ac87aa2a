import { call } from '@renderer/api/client';
import { chooseFile } from '@renderer/stores/files';
import { useProject } from '@renderer/stores/project';
import { useToasts } from '@renderer/stores/toasts';
import type { ReportFormat } from '@shared/report';

export const REPORT_FORMAT_NAMES: Record<ReportFormat, string> = { docx: 'Word', tex: 'LaTeX' };

export async function exportReport(format: ReportFormat): Promise<void> {
  const path = await chooseFile({
    mode: 'save',
    title: `Export as ${REPORT_FORMAT_NAMES[format]}`,
    extensions: [format],
    defaultName: `report.${format}`,
  });
  if (!path) return;
  await useProject().settled();
  useToasts().succeed(`Exported to ${(await call('report/export', { format, path })).path}`);
}
