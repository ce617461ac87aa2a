import { COMMANDS, type CommandId } from '@shared/commands';

const ON_MAC = navigator.userAgent.includes('Mac');
const ARROWS = { Up: '↑', Down: '↓' };
const CAPS: Partial<Record<string, string>> = ON_MAC
  ? { ...ARROWS, CmdOrCtrl: '⌘', Shift: '⇧', Alt: '⌥' }
  : { ...ARROWS, CmdOrCtrl: 'Ctrl' };

/** The accelerators that work in this host. */
export function keysOf(id: CommandId): readonly string[] {
  const { keys = [], keysNeedElectron } = COMMANDS[id];
  return keysNeedElectron && !window.clusterwise ? [] : keys;
}

/** What is printed on each key of an accelerator. */
export const keyCaps = (keys: string): string[] => keys.split('+').map((key) => CAPS[key] ?? key);

export const keysLabel = (keys: string): string => keyCaps(keys).join(ON_MAC ? '' : '+');

export const shortcutOf = (id: CommandId): string | undefined => keysOf(id).map(keysLabel).at(0);

/** A tooltip's text, with the command's keys after it. */
export function withShortcut(id: CommandId, text = COMMANDS[id].title): string {
  const shortcut = shortcutOf(id);
  return shortcut ? `${text} (${shortcut})` : text;
}

/** The accelerator that a key press spells. */
export function keysPressed({ key, code, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  if (ON_MAC ? ctrlKey : metaKey) return '';
  const command = ctrlKey || metaKey;
  // Layouts differ in which signs need Shift.
  const isSign = key === '?' || key === '/';
  // A layout without Latin letters, or with shifted digits, goes by the key's place.
  const place = command && !isSign && !/^[a-z]$/i.test(key) && /^(?:Key|Digit)(.)$/.exec(code)?.[1];
  const name = place || (key.length === 1 ? key.toUpperCase() : key.replace('Arrow', ''));
  return [command && 'CmdOrCtrl', altKey && 'Alt', shiftKey && !isSign && 'Shift', name]
    .filter(Boolean)
    .join('+');
}
