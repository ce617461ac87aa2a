import { Menu, type MenuItemConstructorOptions as Item } from 'electron';
import { COMMANDS, commandsIn, type CommandId } from '@shared/commands';

const separator: Item = { type: 'separator' };

const titleCase = (title: string): string =>
  title.replace(/ (?!the |on )\p{Ll}/gu, (start) => start.toUpperCase());

/** The window carries out each command, as it does for its own buttons. */
export function createMenu(send: (command: CommandId) => void): Menu {
  const isMac = process.platform === 'darwin';
  const items = (...ids: CommandId[]): Item[] =>
    ids.map((id) => ({
      label: titleCase(COMMANDS[id].title),
      // As an accelerator, a bare character could no longer be typed.
      accelerator: COMMANDS[id].keys?.find((keys) => keys.length > 1),
      click: () => send(id),
    }));
  const file: Item[] = [
    ...items('open', 'save', 'save-as', 'update-data'),
    separator,
    ...items(...commandsIn('Export')),
    separator,
    ...items('close'),
    ...(isMac ? [] : [{ role: 'quit' } as const]),
  ];
  const edit: Item[] = [
    ...items('undo', 'redo'),
    separator,
    { role: 'cut' },
    { role: 'copy' },
    { role: 'paste' },
    { role: 'selectAll' },
    separator,
    ...items('new-variable'),
  ];
  const view: Item[] = [
    ...items(...commandsIn('Go to')),
    separator,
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
    { label: '&Model', submenu: items(...commandsIn('Model')) },
    { label: '&View', submenu: view },
    ...(isMac ? [{ role: 'windowMenu' } as const] : []),
    { label: '&Help', role: 'help', submenu: items(...commandsIn('Help')) },
  ]);
}
