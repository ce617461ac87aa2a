import { existsSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { UserError } from '@shared/errors';

/** The chosen path, with the extension added if it lacks it. */
export function savePath(chosen: string, extension: string): string {
  const path = resolve(chosen);
  if (extname(path).toLowerCase() === `.${extension}`) return path;
  const extended = `${path}.${extension}`;
  // The dialog asked about replacing the name as typed, not this one.
  if (existsSync(extended)) {
    throw new UserError(
      'file',
      `${extended} already exists. Choose that file to replace it, or another name.`,
    );
  }
  return extended;
}
