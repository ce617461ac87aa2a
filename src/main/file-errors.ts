import { UserError } from '@shared/errors';

const NO_PERMISSION = 'permission was denied. Choose another place, or change the permissions';
const DISK_FULL = 'the disk is full. Free some space and try again';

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
  SQLITE_FULL: DISK_FULL,
  SQLITE_BUSY: 'another program is using it. Close it there and try again',
  SQLITE_CANTOPEN: 'the file or its folder cannot be reached. Check the path and the permissions',
  SQLITE_IOERR: 'the disk failed to respond. Check the drive, or use Save As to keep your work elsewhere',
  SQLITE_READONLY: 'it is read-only, or has been moved. Use Save As to go on in a copy',
};

export function errorCode(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

/** Puts a failure of the file system in the user's terms. Any other error is returned as it is. */
export function explainFileError(error: unknown, action: 'read' | 'write', path: string): unknown {
  // An extended SQLite code, such as SQLITE_IOERR_WRITE, counts as its primary one.
  const cause = CAUSES[errorCode(error).split('_', 2).join('_')];
  return cause ? new UserError('file', `Cannot ${action} ${path}: ${cause}.`) : error;
}
