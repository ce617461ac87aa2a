import { useApp } from '@renderer/stores/app';
import { useNavigation, type ScreenId } from '@renderer/stores/navigation';
import type { MenuCommand } from '@shared/state';
import { useEventListener } from '@vueuse/core';
import { runCommand } from './commands';
import { SCREEN_IDS } from './screens';

const ON_MAC = navigator.userAgent.includes('Mac');
const TEXT_FIELD = 'textarea, input[type="text"]';

/** Keys pressed with Ctrl or Cmd. */
const KEYS: Partial<Record<string, MenuCommand>> = {
  o: 'open',
  'shift+s': 'save-as',
  z: 'undo',
  'shift+z': 'redo',
  y: 'redo',
  e: 'export-table',
};

export function shortcutLabel(key: string, shift = false): string {
  return ON_MAC ? `${shift ? '⇧' : ''}⌘${key}` : `Ctrl+${shift ? 'Shift+' : ''}${key}`;
}

/** In a text field, undo and redo are about the text. */
function belongsToTextField(command: MenuCommand): boolean {
  const typing = document.activeElement?.matches(TEXT_FIELD) ?? false;
  return typing && (command === 'undo' || command === 'redo');
}

const dialogIsOpen = (): boolean => document.querySelector('.dialog') !== null;

/** A field saves when it is left, so it is left before anything that may take it off the screen. */
function leaveField(): void {
  if (document.activeElement?.matches(TEXT_FIELD)) (document.activeElement as HTMLElement).blur();
}

function run(command: MenuCommand): void {
  leaveField();
  void runCommand(command);
}

function show(screen: ScreenId): void {
  leaveField();
  useNavigation().screen = screen;
}

export function useShortcuts(): void {
  useApp().onMenu((command) => {
    if (belongsToTextField(command)) document.execCommand(command);
    else if (!dialogIsOpen()) run(command);
  });

  useEventListener('keydown', (event) => {
    if (!(ON_MAC ? event.metaKey : event.ctrlKey) || event.altKey || dialogIsOpen()) return;
    const command = KEYS[`${event.shiftKey ? 'shift+' : ''}${event.key.toLowerCase()}`];
    const screen = SCREEN_IDS[Number(event.key) - 1];
    if (screen) show(screen);
    else if (command && !belongsToTextField(command)) run(command);
    else return;
    // This also keeps the key from Electron's menu, which would run the command again.
    event.preventDefault();
  });
}
