import { z } from 'zod';
import type { Cell, ColumnType } from './data';

/** The user's word on how to read a file. Whatever is absent is detected. */
export const importChoicesSchema = z.strictObject({
  encoding: z.string().optional(),
  /** One character, or "whitespace". */
  separator: z.string().optional(),
  decimal: z.enum(['.', ',']).optional(),
  /** The row of the file that names the columns, counted from 1; 0 if there is none. */
  headerRow: z.number().int().min(0).optional(),
  /** The last row of the file that is data, counted from 1. */
  lastRow: z.number().int().min(1).optional(),
  /** Cells that mean "missing", in place of the usual ones. */
  missing: z.array(z.string()).optional(),
  dateOrder: z.enum(['ymd', 'dmy', 'mdy']).optional(),
  /** By column name. */
  types: z.record(z.string(), z.enum(['number', 'text', 'date'])).optional(),
  sheet: z.string().optional(),
  /** Such as "B3:H200". */
  range: z.string().optional(),
});
export type ImportChoices = z.infer<typeof importChoicesSchema>;

/** What a reader went by. Only the choices that apply to the format are present. */
export interface ImportSettings extends ImportChoices {
  sheets?: string[];
}

/** Something that the import assumed, skipped or found doubtful. */
export interface ImportNotice {
  code: string;
  message: string;
  /** Of the file, counted from 1. */
  row?: number;
  column?: string;
  /** The file could be read two ways, and this choice settles it. */
  ask?: keyof ImportChoices;
}

/** A column that a newer file lacks (`now` is null) or gives another type. */
export interface ColumnChange {
  name: string;
  was: ColumnType;
  now: ColumnType | null;
  /** The computed variables, the models and the panel that depend on it. */
  usedBy: string[];
}

/** What would change if a file took the place of the project's data. */
export interface UpdateReport {
  rowsBefore: number;
  changes: ColumnChange[];
  added: string[];
  /** Failures of the preparation that the present data do not have. */
  problems: string[];
}

export interface ImportPreview {
  rows: number;
  columns: { name: string; type: ColumnType; head: Cell[] }[];
  notices: ImportNotice[];
  settings: ImportSettings;
  update?: UpdateReport;
}

/** Whether a format leaves room for choices. The others describe themselves. */
export const takesChoices = (path: string): boolean => /\.(?:csv|tsv|tab|txt|gz|xlsx|xlsm)$/i.test(path);
