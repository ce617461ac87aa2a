import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

export { version as VERSION } from '../../package.json';

/** In an installer, the place of a file that is kept beside the app's archive. Elsewhere, the same path. */
export const outsideArchive = (path: string): string =>
  path.replace(/([\\/]app\.asar)(?=[\\/]out[\\/])/, '$1.unpacked');

/**
 * A file of the build, by its path under `out/`. Every chunk of the main build lies in `out/main/`.
 * Workers start from real files, so that all they load is read without Electron's help.
 */
export function builtFile(path: string): string {
  const file = resolve(import.meta.dirname, '..', path);
  return path.startsWith('main/') ? outsideArchive(file) : file;
}

/** The app's own folder, for the recent list and the projects that have no file name yet. */
export function appHome(): string {
  const { CLUSTERWISE_HOME, APPDATA, XDG_DATA_HOME } = process.env;
  if (CLUSTERWISE_HOME) return resolve(CLUSTERWISE_HOME);
  if (process.platform === 'win32') return join(APPDATA ?? homedir(), 'Clusterwise');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Clusterwise');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'clusterwise');
}
