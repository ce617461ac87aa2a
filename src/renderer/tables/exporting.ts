import { call } from '@renderer/api/client';
import { showScreen } from '@renderer/commands/requests';
import { useExports } from '@renderer/stores/exports';
import { chooseFile } from '@renderer/stores/files';
import { useProject } from '@renderer/stores/project';
import { useToasts } from '@renderer/stores/toasts';
import { TABLE_FORMAT_NAMES, type TableFormat } from '@shared/table';
import { addTable, currentTable } from './actions';

/** Shows what a command is about to export, and gives its id. A project without a table gets one of every model. */
export function showTableToExport(): string {
  showScreen('tables');
  return currentTable()?.id ?? addTable();
}

export async function exportTable(id: string, format: TableFormat): Promise<void> {
  const project = useProject();
  const place = project.document.tables.findIndex((table) => table.id === id);
  const path = await chooseFile({
    mode: 'save',
    title: `Export as ${TABLE_FORMAT_NAMES[format]}`,
    extensions: [format],
    defaultName: `${project.saved?.name}${place > 0 ? `-${place + 1}` : ''}.${format}`,
  });
  if (!path) return;
  await project.settled();
  useToasts().succeed(`Exported to ${(await call('tables/export', { id, format, path })).path}`);
  useExports().changes++;
}

export async function copyTable(id: string): Promise<void> {
  // The clipboard takes promises, so a slow model does not outlast the click's permission.
  const contents = useProject()
    .settled()
    .then(() => call('tables/clipboard', { id }));
  const blob = async (key: 'html' | 'text', type: string) => new Blob([(await contents)[key]], { type });
  const item = new ClipboardItem({
    'text/html': blob('html', 'text/html'),
    'text/plain': blob('text', 'text/plain'),
  });
  await Promise.all([contents, navigator.clipboard.write([item])]);
  useToasts().succeed('Copied. Paste it into Word or Excel.');
}
