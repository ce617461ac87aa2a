import type { Dataset } from '@shared/data';
import { UserError } from '@shared/errors';
import type { ImportChoices, ImportNotice, ImportSettings } from '@shared/import';

export interface ImportOptions extends ImportChoices {
  onProgress?: (fraction: number) => void;
}

export interface Imported {
  dataset: Dataset;
  /** What the reader assumed, skipped or found doubtful. */
  notices: ImportNotice[];
  settings?: ImportSettings;
}

export interface Reader {
  /** Lower case, without the dot. */
  extensions: string[];
  read: (bytes: Buffer, extension: string, options: ImportOptions) => Imported | Promise<Imported>;
}

/** `cause` continues the sentence "Cannot read FILE: ", and ends with the way out. */
export const unreadable = (cause: string): UserError => new UserError('unreadable-file', cause);

/** A piece of the user's file, short enough for a message. */
export const excerpt = (text: string): string => `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
