import { randomUUID } from 'node:crypto';
import { realpath, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { UserError } from '@shared/errors';

const NO_FOLDER = 'its folder does not exist. Create the folder or choose another.';
const NOT_ALLOWED = 'you may not write there. Choose another folder.';
const IN_USE = 'it is protected, or open in another program. Close it there or choose another name.';

const CAUSES: Record<string, string> = {
  ENOENT: NO_FOLDER,
  ENOTDIR: NO_FOLDER,
  EACCES: NOT_ALLOWED,
  EROFS: NOT_ALLOWED,
  EPERM: IN_USE,
  EBUSY: IN_USE,
  EISDIR: 'a folder has that name. Choose another name.',
  ENAMETOOLONG: 'the name is too long. Choose a shorter one.',
  ENOSPC: 'the disk is full. Free some space or choose another disk.',
};

/** Writes beside the target and then renames, so that a failure leaves any earlier file as it was. */
export async function replaceFile(
  path: string,
  content: string | Uint8Array | Iterable<string | Uint8Array>,
): Promise<void> {
  // Renaming onto a link would replace the link, and leave the file that a paper reads out of date.
  const target = await realpath(path).catch(() => path);
  const temporary = join(dirname(target), `.clusterwise-${randomUUID()}.tmp`);
  try {
    await writeFile(temporary, content);
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new UserError('unwritable', `“${path}” could not be written: ${CAUSES[code] ?? message}`);
  }
}
