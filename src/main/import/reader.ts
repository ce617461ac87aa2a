import type { Runtime } from '@compute/numerics/runtime';
import type { Dataset, Panel } from '@shared/data';
import { UserError } from '@shared/errors';
import type { ImportChoices, ImportNotice, ImportSettings } from '@shared/import';
import type { Source } from './source';

export interface ImportOptions extends ImportChoices {
  onProgress?: (fraction: number) => void;
  /** Called early where other threads will be asked to help, so that they can start meanwhile. */
  onLargeFile?: () => void;
  /** Lends other threads. */
  runtime?: Runtime;
}

export interface Imported {
  dataset: Dataset;
  /** What the reader assumed, skipped or found doubtful. */
  notices: ImportNotice[];
  /** A choice that is absent here is reported as not applying to the format. */
  settings?: ImportSettings;
  /** The panel that the file declares. */
  panel?: Panel;
}

export interface Reader {
  /** Lower case, without the dot. */
  extensions: string[];
  read: (bytes: Buffer, extension: string, options: ImportOptions) => Imported | Promise<Imported>;
  /** Used in place of `read` by a reader that need not hold the whole file. */
  stream?: (source: Source, extension: string, options: ImportOptions) => Promise<Imported>;
}

/** `cause` continues the sentence "Cannot read FILE: ", and ends with the way out. */
export const unreadable = (cause: string): UserError => new UserError('unreadable-file', cause);

/** A piece of the user's file, short enough for a message. */
export const excerpt = (text: string): string => `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
