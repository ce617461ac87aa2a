import path from 'node:path';
import { fileURLToPath } from 'node:url';

interface Launch {
  argv: string[];
  isPackaged: boolean;
  /** The working folder, which a second instance does not share with the first. */
  folder: string;
  platform: NodeJS.Platform;
}

/** The absolute path of the file that the app was started with, if any. */
export function fileArgument({ argv, isPackaged, folder, platform }: Launch): string | undefined {
  const windows = platform === 'win32';
  // Unpackaged, the first argument that is no flag is the app's own folder.
  const named = argv
    .slice(1)
    .filter((argument) => !argument.startsWith('-'))
    .at(isPackaged ? 0 : 1);
  if (!named) return undefined;
  // Linux desktops may pass a file as a URL.
  if (named.startsWith('file:///')) return fileURLToPath(named, { windows });
  return (windows ? path.win32 : path.posix).resolve(folder, named);
}
