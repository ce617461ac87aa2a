import { UserError } from '@shared/errors';

const NO_PERMISSION = 'permission was denied. Choose another place, or change the permissions';
const DISK_FULL = 'the disk is full. Free some space, or use another disk';
const DISK_FAILED = 'the disk is full or does not respond. Check it, or use another disk';
const IN_USE = 'another program is using it. Close it there and try again';

/** By the code that Node or SQLite gives. */
const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path',
  ENOTDIR: 'part of the path is not a folder. Check the path',
  EISDIR: 'it is a folder. Name a file',
  ENAMETOOLONG: 'the name is too long. Choose a shorter one',
  EACCES: NO_PERMISSION,
  EPERM: NO_PERMISSION,
  EROFS: NO_PERMISSION,
  ENOSPC: DISK_FULL,
  EDQUOT: DISK_FULL,
  EFBIG: 'the disk takes no file that large. Choose another disk',
  EIO: DISK_FAILED,
  EBUSY: IN_USE,
  SQLITE_FULL: DISK_FULL,
  SQLITE_BUSY: IN_USE,
  SQLITE_CANTOPEN: 'the file or its folder cannot be reached. Check the path and the permissions',
  SQLITE_IOERR: DISK_FAILED,
  SQLITE_READONLY: 'it is read-only, or has been moved. Save a copy to make changes',
};

export function errorCode(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

/** An allocation that was refused. The thread lives on, unlike one whose heap is exhausted. */
export function isOutOfMemory(error: unknown): boolean {
  if (['SQLITE_NOMEM', 'ENOMEM', 'ERR_MEMORY_ALLOCATION_FAILED'].includes(errorCode(error))) return true;
  return error instanceof RangeError && /allocat|Memory\.grow|out of memory/i.test(error.message);
}

/** The cause of a failure of the file system and the way out, with no full stop; nothing for any other error. */
export function causeOf(error: unknown): string | undefined {
  // An extended SQLite code, such as SQLITE_IOERR_WRITE, counts as its primary one.
  return CAUSES[errorCode(error).split('_', 2).join('_')];
}

/** Puts a failure of the file system in the user's terms. Any other error is returned as it is. */
export function explainFileError(error: unknown, action: 'read' | 'write', path: string): unknown {
  const cause = causeOf(error);
  return cause ? new UserError('file', `Cannot ${action} ${path}: ${cause}.`) : error;
}
