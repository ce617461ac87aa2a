import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

export { version as VERSION } from '../../package.json';

/** A file of the build, by its path under `out/`. Every chunk of the main build lies in `out/main/`. */
export const builtFile = (path: string): string => resolve(import.meta.dirname, '..', path);

/** The app's own folder, for the recent list and the projects that have no file name yet. */
export function appHome(): string {
  const { CLUSTERWISE_HOME, APPDATA, XDG_DATA_HOME } = process.env;
  if (CLUSTERWISE_HOME) return resolve(CLUSTERWISE_HOME);
  if (process.platform === 'win32') return join(APPDATA ?? homedir(), 'Clusterwise');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Clusterwise');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'clusterwise');
}
