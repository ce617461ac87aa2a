import { Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { MenuCommand } from '@shared/state';

const separator: Item = { type: 'separator' };

/** The window carries out each command, as it does for its own buttons. */
export function createMenu(send: (command: MenuCommand) => void): Menu {
  const isMac = process.platform === 'darwin';
  const item = (label: string, command: MenuCommand, accelerator: string): Item => ({
    label,
    accelerator,
    click: () => send(command),
  });
  const file: Item[] = [
    item('Open…', 'open', 'CmdOrCtrl+O'),
    item('Save As…', 'save-as', 'CmdOrCtrl+Shift+S'),
    item('Export Table…', 'export-table', 'CmdOrCtrl+E'),
    item('Refresh Exported Files…', 'refresh-exports', 'CmdOrCtrl+Shift+E'),
    { label: 'Replication Package…', click: () => send('replicate') },
    separator,
    item('Close Project', 'close', 'CmdOrCtrl+W'),
    ...(isMac ? [] : [{ role: 'quit' } as const]),
  ];
  const edit: Item[] = [
    item('Undo', 'undo', 'CmdOrCtrl+Z'),
    item('Redo', 'redo', 'CmdOrCtrl+Shift+Z'),
    separator,
    { role: 'cut' },
    { role: 'copy' },
    { role: 'paste' },
    { role: 'selectAll' },
  ];
  const view: Item[] = [
    { role: 'resetZoom' },
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    separator,
    { role: 'togglefullscreen' },
  ];
  return Menu.buildFromTemplate([
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    { label: '&File', submenu: file },
    { label: '&Edit', submenu: edit },
    { label: '&View', submenu: view },
    ...(isMac ? [{ role: 'windowMenu' } as const] : []),
  ]);
}
