import { z } from 'zod';
import { descriptiveSchema } from './descriptive';
import { SE_KINDS } from './se-kinds';
import { adjustSchema } from './table-adjustment';
import { pageSchema, type PageOptions } from './table-page';

/** What accompanies each estimate. */
const TABLE_STATISTICS = ['se', 'ci', 't', 'p', 'none'] as const;
export type TableStatistic = (typeof TABLE_STATISTICS)[number];

/** The keys of a table's `fit` that belong to no one method, with their labels. */
export const COMMON_FIT_ROWS = {
  n: 'Observations',
  clusters: 'Clusters',
  r2: 'R²',
  withinR2: 'Within R²',
  pseudoR2: 'Pseudo-R²',
  logLikelihood: 'Log-likelihood',
  outcomeMean: 'Outcome mean',
  cv: 'CV',
  ccv: 'CCV',
  bootstrap: 'Bootstrap p',
  tests: 'Tests',
};
export type FitRow = keyof typeof COMMON_FIT_ROWS;

export const DEFAULT_STAR_LEVELS = [0.1, 0.05, 0.01];

/** One for each letter. */
export const MAX_PANELS = 26;

const modelGroupSchema = z.strictObject({
  label: z.string().describe('The heading.'),
  models: z.array(z.string()).describe('The models under it.'),
});

/** What the user chose for one table of a project. The contract limits `fit` to the rows that exist. */
export const commonTableSchema = z.strictObject({
  id: z.string(),
  title: z.string().describe('The caption.'),
  label: z.string().optional().describe('The key that a LaTeX paper refers to the table by.'),
  models: z
    .array(z.string())
    .optional()
    .describe('The models in column order, by name (in a project, by id). By default every model.'),
  panels: z
    .array(modelGroupSchema)
    .min(1)
    .max(MAX_PANELS)
    .optional()
    .describe('Sets of models, one above the other, in place of models.'),
  spanners: z.array(modelGroupSchema).optional().describe('Headings, each over the columns of its models.'),
  outcomes: z.boolean().optional().describe('Name the outcomes in the header. On by default.'),
  numbered: z
    .boolean()
    .optional()
    .describe('Head the columns (1), (2), … instead of by their models’ names. Panels always do.'),
  compact: z
    .boolean()
    .optional()
    .describe(
      'Show blocks of controls, such as many dummies, as Yes/No rows, and rescale rows of tiny figures.',
    ),
  opened: z
    .array(z.string())
    .optional()
    .describe('In a compact table, formula terms whose blocks list their coefficients.'),
  closed: z
    .array(z.string())
    .optional()
    .describe('In a compact table, formula terms whose blocks are Yes/No rows however small.'),
  keep: z
    .array(z.string())
    .optional()
    .describe('The only coefficients to show. A formula term stands for all its columns.'),
  hidden: z.array(z.string()).optional().describe('Coefficients or formula terms to leave out.'),
  order: z.array(z.string()).optional().describe('Coefficients or formula terms to put first.'),
  rowLabels: z.record(z.string(), z.string()).optional().describe('A label for a row, by its coefficient.'),
  blocks: z
    .array(
      z.strictObject({
        label: z.string().describe('The row’s label.'),
        terms: z.array(z.string()).describe('The formula terms that it replaces.'),
      }),
    )
    .optional()
    .describe('Sets of formula terms, each shown as one named Yes/No row.'),
  statistic: z.enum(TABLE_STATISTICS).optional().describe('What accompanies each estimate; se by default.'),
  ratios: z
    .boolean()
    .optional()
    .describe('Whether the models that have rate or odds ratios show them. By default, as each model says.'),
  beside: z.boolean().optional().describe('Set the statistic beside the estimate instead of beneath it.'),
  secondSe: z
    .enum(SE_KINDS)
    .optional()
    .describe('A further standard error of this kind, in square brackets.'),
  adjust: adjustSchema.optional().describe('Adjusts one coefficient’s p-values across the table’s models.'),
  fit: z.array(z.string()).optional(),
  andersonRubin: z
    .boolean()
    .optional()
    .describe('Show the Anderson–Rubin set and p-value under a two-stage estimate. On by default.'),
  customRows: z
    .array(
      z.strictObject({
        label: z.string().describe('The row’s label.'),
        cells: z.record(z.string(), z.string()).describe('The text, by model.'),
      }),
    )
    .optional()
    .describe('Rows of your own text.'),
  collapsed: z
    .array(z.string())
    .optional()
    .describe('Formula terms, each shown as a Yes/No row instead of its coefficients.'),
  digits: z.number().int().min(0).max(8).optional().describe('Decimals; 3 by default.'),
  stars: z
    .union([z.boolean(), z.array(z.number().gt(0).lt(1)).max(4)])
    .optional()
    .describe('False for none, or the levels: one star for each that the unrounded p-value is below.'),
  labels: z
    .boolean()
    .optional()
    .describe('Name rows by variable labels rather than by terms. On by default.'),
  notes: z.string().optional().describe('Text to follow the note on methods.'),
  page: pageSchema.optional().describe('How LaTeX, Word and Excel set the table.'),
  descriptive: descriptiveSchema.optional().describe('Describes the data, in place of any models.'),
});
export type TableSpec = z.infer<typeof commonTableSchema>;

/** In an analysis file, a table has no id and refers to models by name. */
export type AnalysisTable = Omit<TableSpec, 'id'>;

/** What a table starts as in the window. */
export const NEW_TABLE: AnalysisTable = { title: 'Regression results', compact: true };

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
