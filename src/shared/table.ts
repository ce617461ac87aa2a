import { z } from 'zod';

/** What the user chose for one table of a project. */
export const tableSchema = z.strictObject({
  id: z.string(),
  title: z.string(),
  /** Model ids, in column order. Absent: every model. */
  models: z.array(z.string()).optional(),
  /** Formula terms (a coefficient's `source`) shown as one Yes/No row instead of their coefficients. */
  collapsed: z.array(z.string()).optional(),
  digits: z.number().int().min(0).max(8).optional(),
  stars: z.boolean().optional(),
  /** Name rows by variable labels rather than by terms. On by default. */
  labels: z.boolean().optional(),
  notes: z.string().optional(),
});
export type TableSpec = z.infer<typeof tableSchema>;

export const TABLE_FORMATS = ['tex', 'docx'] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];
export const TABLE_FORMAT_NAMES: Record<TableFormat, string> = { tex: 'LaTeX', docx: 'Word' };

export interface TableCell {
  /** Plain text, never markup. A number is already rounded, with an ASCII minus and its brackets. */
  text: string;
  /** The unrounded figure. A cell that has one aligns on its decimal point. */
  value?: number;
  /** A superscript after the text: stars, or the mark of the best model. */
  mark?: string;
  bold?: boolean;
  /** Columns covered; 1 if absent. */
  span?: number;
}

export interface TableRow {
  /** The first cell is the row's label. */
  cells: TableCell[];
  /** Belongs to the row above, as a standard error does: set close to it and kept on its page. */
  attached?: boolean;
}

/** A finished table in no particular format. The preview and every writer render this and nothing else. */
export interface TableModel {
  title: string;
  header: TableRow[];
  /** Blocks of rows with a rule between them. */
  sections: TableRow[][];
  notes: string[];
}
