import { UserError } from '@shared/errors';

// What can be wrong with a project's file. The window chooses the ways out that it offers by the code.

export const damagedError = (path: string): UserError =>
  new UserError(
    'damaged-project',
    `${path} is damaged and was left as it is. Open a backup or another copy.`,
  );

export const newerError = (path: string): UserError =>
  new UserError('newer-project', `${path} was saved by a newer Clusterwise. Update the app to open it.`);

export const foreignError = (path: string): UserError =>
  new UserError('not-a-project', `${path} is not a Clusterwise project. Choose another file.`);

export const goneError = (path: string): UserError =>
  new UserError('file-gone', `${path} has been moved, renamed or deleted. Put it back, or save a copy.`);

export const changedError = (path: string): UserError =>
  new UserError(
    'changed-elsewhere',
    `${path} was changed or replaced outside this window. Reopen it, or save what you see here as a copy.`,
  );

export const inUseError = (path: string): UserError =>
  new UserError(
    'open-elsewhere',
    `${path} is open in another Clusterwise. Close it there, or save under another name.`,
  );

export const readOnlyError = (path: string): UserError =>
  new UserError('read-only', `${path} or its folder is read-only. Save a copy to make changes.`);
