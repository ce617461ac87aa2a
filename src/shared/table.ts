import { z } from 'zod';
import { descriptiveSchema } from './descriptive';
import { pageSchema, type PageOptions } from './table-page';
import { SE_KINDS } from './se-kinds';

/** What accompanies each estimate. */
export const TABLE_STATISTICS = ['se', 'ci', 't', 'p', 'none'] as const;
export type TableStatistic = (typeof TABLE_STATISTICS)[number];

export const FIT_ROWS = [
  'n',
  'clusters',
  'r2',
  'withinR2',
  'outcomeMean',
  'cv',
  'ccv',
  'effectiveN',
  'firstStageF',
  'bootstrap',
  'tests',
] as const;
export type FitRow = (typeof FIT_ROWS)[number];
export const DEFAULT_FIT_ROWS = FIT_ROWS.filter((row) => row !== 'outcomeMean');

export const DEFAULT_STAR_LEVELS = [0.1, 0.05, 0.01];

/** One for each letter. */
export const MOST_PANELS = 26;

const modelGroupSchema = z.strictObject({ label: z.string(), models: z.array(z.string()) });

/** What the user chose for one table of a project. */
export const tableSchema = z.strictObject({
  id: z.string(),
  title: z.string(),
  /** The key that a LaTeX paper refers to the table by. */
  label: z.string().optional(),
  /** Model ids, in column order. Absent: every model. */
  models: z.array(z.string()).optional(),
  /** Sets of models, one above the other, in place of `models`. */
  panels: z.array(modelGroupSchema).min(1).max(MOST_PANELS).optional(),
  /** Headings, each over the columns of its models. */
  spanners: z.array(modelGroupSchema).optional(),
  /** Name the outcomes in the header. On by default. */
  outcomes: z.boolean().optional(),
  /** Head the columns (1), (2), … instead of by their models' names. Panels always do. */
  numbered: z.boolean().optional(),
  /** `keep`, `hidden` and `order` list coefficients, or formula terms that stand for all their columns. */
  keep: z.array(z.string()).optional(),
  hidden: z.array(z.string()).optional(),
  order: z.array(z.string()).optional(),
  /** By coefficient. */
  rowLabels: z.record(z.string(), z.string()).optional(),
  /** Sets of formula terms, each shown as one named Yes/No row. */
  blocks: z.array(z.strictObject({ label: z.string(), terms: z.array(z.string()) })).optional(),
  statistic: z.enum(TABLE_STATISTICS).optional(),
  /** Set the statistic beside the estimate instead of beneath it. */
  beside: z.boolean().optional(),
  /** A further standard error of this kind, in square brackets. */
  secondSe: z.enum(SE_KINDS).optional(),
  fit: z.array(z.enum(FIT_ROWS)).optional(),
  /** Rows of the user's own text, with `cells` by model id. */
  customRows: z
    .array(z.strictObject({ label: z.string(), cells: z.record(z.string(), z.string()) }))
    .optional(),
  /** Formula terms (a coefficient's `source`) shown as one Yes/No row instead of their coefficients. */
  collapsed: z.array(z.string()).optional(),
  digits: z.number().int().min(0).max(8).optional(),
  /** A coefficient gets one star for each level that its unrounded p-value is below. */
  stars: z.union([z.boolean(), z.array(z.number().gt(0).lt(1)).max(4)]).optional(),
  /** Name rows by variable labels rather than by terms. On by default. */
  labels: z.boolean().optional(),
  notes: z.string().optional(),
  page: pageSchema.optional(),
  /** Describes the data, in place of any models. */
  descriptive: descriptiveSchema.optional(),
});
export type TableSpec = z.infer<typeof tableSchema>;

/** In an analysis file, a table has no id and refers to models by name. */
export const analysisTableSchema = tableSchema.omit({ id: true });
export type AnalysisTable = z.infer<typeof analysisTableSchema>;

export const panelLetter = (index: number): string => String.fromCharCode(65 + index);

/** The ids of the models that a table shows. Undefined is every model. */
export const modelsOfTable = ({ panels, models, descriptive }: TableSpec): string[] | undefined =>
  descriptive ? [] : panels ? [...new Set(panels.flatMap((panel) => panel.models))] : models;

/** The table with each reference to a model replaced, or dropped where `replace` gives nothing. */
export function withModels<Table extends AnalysisTable>(
  table: Table,
  replace: (model: string) => string | undefined,
): Table {
  const list = (models: string[]) => models.flatMap((model) => replace(model) ?? []);
  const group = ({ label, models }: z.infer<typeof modelGroupSchema>) => ({ label, models: list(models) });
  const byModel = (cells: Record<string, string>) =>
    Object.fromEntries(
      Object.entries(cells).flatMap(([model, text]) => list([model]).map((key) => [key, text])),
    );
  const { models, panels, spanners, customRows } = table;
  return {
    ...table,
    ...(models && { models: list(models) }),
    ...(panels && { panels: panels.map(group) }),
    ...(spanners && { spanners: spanners.map(group) }),
    ...(customRows && {
      customRows: customRows.map(({ label, cells }) => ({ label, cells: byModel(cells) })),
    }),
  };
}

export const TABLE_FORMATS = ['tex', 'docx', 'xlsx', 'csv', 'html', 'md'] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];
export const TABLE_FORMAT_NAMES: Record<TableFormat, string> = {
  tex: 'LaTeX',
  docx: 'Word',
  xlsx: 'Excel',
  csv: 'CSV',
  html: 'HTML',
  md: 'Markdown',
};

export interface TableCell {
  /** Plain text, never markup. A number is already rounded, with an ASCII minus and its brackets. */
  text: string;
  /** The unrounded figure. A cell that has one aligns on its decimal point. */
  value?: number;
  /** Centre this figure instead, as a count or a sum of squares would push the estimates aside. */
  centred?: boolean;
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
  /** The key for cross-references, such as LaTeX's `\label`. */
  label?: string;
  page?: PageOptions;
  header: TableRow[];
  /** Blocks of rows with a rule between them. */
  sections: TableRow[][];
  notes: string[];
}
