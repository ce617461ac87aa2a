import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { app, dialog, Menu, protocol } from 'electron';
import { toProblem } from '@shared/errors';
import { createHandler } from '../../api/handler';
import { appHome } from '../../locations';
import { Session } from '../../session/session';
import { chooseFile } from './dialogs';
import { WINDOW_READY } from './launch';
import { createMenu } from './menu';
import { APP_URL, createWindow, restrictSession, SCHEME } from './window';

/** Unpackaged, the first argument that is no flag is the app's own folder. */
let requestedFile = process.argv
  .slice(1)
  .filter((argument) => !argument.startsWith('-'))
  .at(app.isPackaged ? 0 : 1);

/** Replaced once there is a window to open the file in. */
let openFile = (path: string): void => {
  requestedFile = path;
};

async function start(): Promise<void> {
  await app.whenReady();
  restrictSession();
  const window = createWindow();
  const session = new Session({
    kind: 'electron',
    folder: app.getPath('documents'),
    chooseFile: (options, folder) => chooseFile(window, options, folder),
  });
  const handler = createHandler(session);
  protocol.handle(SCHEME, (request) => handler(request));
  Menu.setApplicationMenu(createMenu((command) => session.events.emit({ type: 'menu', command })));

  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void session.shutDown().finally(() => app.exit());
  });
  app.on('second-instance', (_event, _argv, _folder, data) => {
    if (window.isMinimized()) window.restore();
    window.focus();
    const { file } = data as { file?: string };
    if (file) openFile(file);
  });

  await window.loadURL(APP_URL);
  console.log(WINDOW_READY);
  openFile = (path) => {
    session
      .open(path)
      .catch((error: unknown) => dialog.showErrorBox('Clusterwise', toProblem(error).message));
  };
  if (requestedFile) openFile(requestedFile);
}

app.setName('Clusterwise');
const profile = join(appHome(), 'electron');
mkdirSync(profile, { recursive: true });
app.setPath('userData', profile);
protocol.registerSchemesAsPrivileged([
  { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
]);
app.on('open-file', (event, path) => {
  event.preventDefault();
  openFile(path);
});

if (app.requestSingleInstanceLock({ file: requestedFile ?? '' })) {
  // Not awaited: Electron becomes ready only after this module has finished loading.
  start().catch((error: unknown) => {
    console.error(error);
    app.exit(1);
  });
} else {
  app.quit();
}
