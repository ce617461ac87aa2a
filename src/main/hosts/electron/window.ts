import { BrowserWindow, nativeTheme, session } from 'electron';
import { builtFile } from '../../locations';

export const SCHEME = 'clusterwise';
export const APP_URL = `${SCHEME}://app/`;

/** Denies the window the network, and every permission but writing to the clipboard. */
export function restrictSession(): void {
  const { defaultSession } = session;
  const isAllowed = (permission: string) => permission === 'clipboard-sanitized-write';
  defaultSession.setPermissionRequestHandler((_contents, permission, answer) =>
    answer(isAllowed(permission)),
  );
  defaultSession.setPermissionCheckHandler((_contents, permission) => isAllowed(permission));
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: /^(http|ws)s?:/.test(url) }),
  );
  // The spell checker would download its dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
}

export function createWindow(): BrowserWindow {
  const window = new BrowserWindow({
    title: 'Clusterwise',
    width: 1360,
    height: 860,
    minWidth: 1024,
    minHeight: 640,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#16181d' : '#ffffff',
    webPreferences: {
      preload: builtFile('preload/index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  window.webContents.on('will-navigate', (event) => {
    if (!event.url.startsWith(APP_URL)) event.preventDefault();
  });
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  return window;
}
