import { sum } from '@compute/numerics/linalg/matrix';
import { decimalExtents, isSpanner, placeCells, type PlacedCell } from '@compute/publish/tables/grid';
import { splitAtDecimal, trueMinus } from '@shared/numbers';
import type { TableCell, TableModel, TableRow } from '@shared/table';
import { escapeLatex, OTHER_SCRIPT_MACRO } from './latex-text';
import { COLUMN_GAP, layOut, lineCount, textWidth, type Part } from './layout';

/** A float cannot break across pages, so a table of more lines than this becomes a longtable. */
const MAX_LINES_IN_FLOAT = { portrait: 42, landscape: 28 };

const em = (length: number) => `${length.toFixed(1)}em`;

const SPACING = `\\setlength{\\tabcolsep}{${em(COLUMN_GAP / 2)}}`;

/** dcolumn reserves room in digits. In TeX's mathematics a minus is wider than a digit, and bold wider still. */
function digitWidths(text: string, bold = false): number {
  const widths: Record<string, number> = { '-': 1.56, ',': 0.56, '(': 0.78, ')': 0.78, '.': 0 };
  return sum([...text].map((character) => widths[character] ?? 1)) * (bold ? 1.15 : 1);
}

/** A star's width in digits. A longtable may be set in the smallest type, whose superscripts cannot shrink. */
const MARK_DIGITS = { float: 0.85, long: 1.15 };

function columnTypes({ table, widths }: Part, markDigits: number): string {
  const extents = decimalExtents(table, (before, fromPoint, { mark = '', bold }) => ({
    before: digitWidths(before, bold),
    after: digitWidths(fromPoint, bold) + markDigits * mark.length,
  }));
  const labels = `>{\\raggedright\\hangindent=1em\\arraybackslash}b{${em(widths[0] - COLUMN_GAP + 0.1)}}`;
  const numbers = extents
    .slice(1)
    .map(({ before, after }) => `D{.}{.}{${Math.ceil(before)}.${Math.ceil(after)}}`);
  return [labels, ...numbers].join(' ');
}

/** dcolumn sets its cells as mathematics, and must see the decimal point outside any braces. */
function numberCell({ text, mark, bold }: TableCell): string {
  const [before, fromPoint] = splitAtDecimal(text);
  const pieces = fromPoint.startsWith('.') ? [before, fromPoint.slice(1)] : [text];
  const number = pieces.map((piece) => (bold ? `\\mathbf{${piece}}` : piece)).join('.');
  return (
    number.replace(/[,<]/g, '{$&}').replace('±', '{\\pm}') +
    (mark ? `^{${mark.replaceAll('†', '\\dagger')}}` : '')
  );
}

function renderCell(cell: PlacedCell, widths: number[]): string {
  if (cell.value !== undefined && !cell.centred) return numberCell(cell);
  const escaped = escapeLatex(cell.value === undefined ? cell.text : trueMinus(cell.text));
  const words = cell.bold ? `\\textbf{${escaped}}` : escaped;
  const text = cell.mark ? `${words}\\textsuperscript{${escapeLatex(cell.mark)}}` : words;
  const room = sum(widths.slice(cell.column, cell.column + cell.span)) - COLUMN_GAP;
  const overflows = textWidth(cell.text) > room + 0.01;
  // TeX does not break a name such as a_long_name unless it is told where it may.
  const breakable = overflows ? text.replaceAll('\\_', '\\_\\allowbreak{}') : text;
  if (cell.span === 1 && (cell.column === 0 || text === '')) return breakable;
  const content = overflows ? `\\parbox[b]{${em(room)}}{\\centering ${breakable}\\strut}` : text;
  return `\\multicolumn{${cell.span}}{${cell.column === 0 ? 'l' : 'c'}}{${content}}`;
}

const renderRow = (row: TableRow, widths: number[]) =>
  placeCells(row)
    .map((cell) => renderCell(cell, widths))
    .join(' & ');

function headLines({ table, widths }: Part): string[] {
  const rows = table.header.flatMap((row) => [
    `${renderRow(row, widths)} \\\\`,
    ...placeCells(row)
      .filter((cell) => isSpanner(table, row, cell))
      .map(({ column, span }) => `\\cmidrule(lr){${column + 1}-${column + span}}`),
  ]);
  return ['\\toprule', ...rows, '\\midrule'];
}

function bodyLines({ table, widths }: Part): string[] {
  return table.sections.flatMap((rows, section) => [
    ...(section > 0 ? ['\\midrule'] : []),
    ...rows.map((row, index) => {
      const next = rows.at(index + 1);
      // The star forbids a page break: above a standard error, and within the blocks at the foot.
      const star = next?.attached || (next && section > 0) ? '*' : '';
      const space = row.attached && next && !next.attached ? ' \\addlinespace[0.35em]' : '';
      return `${renderRow(row, widths)} \\\\${star}${space}`;
    }),
  ]);
}

const noteTexts = ({ notes }: TableModel) =>
  notes.map((note, index) => (index === 0 ? '\\textit{Notes:} ' : '') + escapeLatex(note));

const continuedTitle = ({ title }: TableModel) =>
  title ? '\\tablename~\\thetable{} (continued)' : '(continued)';

function captionOf({ title, label = '' }: TableModel): string {
  // A key is not printed, so it cannot be escaped: a character that TeX would act on becomes a hyphen.
  const key = label.trim().replace(/[^\w:./+-]+/g, '-');
  return `\\caption{${escapeLatex(title)}}${key && `\\label{${key}}`}`;
}

/** A label needs a caption, which gives the number that it refers to. */
const isCaptioned = ({ title, label }: TableModel) => Boolean(title || label);

function floatingTable(part: Part, continued: boolean): string[] {
  const { table } = part;
  const caption = isCaptioned(table) ? [`${captionOf(table)}\\smallskip`] : [];
  const notes = noteTexts(table).map((note) => `\\item ${note}`);
  return [
    '\\begin{table}[!htbp]',
    '\\centering',
    ...(continued ? [`${continuedTitle(table)}\\par\\smallskip`] : caption),
    `\\small${SPACING}`,
    '\\begin{adjustbox}{max width=\\linewidth}',
    '\\begin{threeparttable}',
    `\\begin{tabular}{${columnTypes(part, MARK_DIGITS.float)}}`,
    ...headLines(part),
    ...bodyLines(part),
    '\\bottomrule',
    '\\end{tabular}',
    ...(notes.length > 0
      ? [
          '\\begin{tablenotes}[flushleft]\\footnotesize\\setlength{\\labelsep}{0pt}',
          ...notes,
          '\\end{tablenotes}',
        ]
      : []),
    '\\end{threeparttable}',
    '\\end{adjustbox}',
    '\\end{table}',
  ];
}

/** As `\bottomrule`, after which a page may break. */
const unbreakableRule = (columns: number) =>
  String.raw`\noalign{\nobreak\vskip\aboverulesep}\multispan{${columns}}\leaders\hrule height\heavyrulewidth\hfill\cr\noalign{\nobreak\vskip\belowrulesep}`;

/** Unprinted rows that give a longtable's header, on the first run, the widths of its numbers and widest texts. */
function sizingRows({ table, widths }: Part): string[] {
  const texts = table.sections
    .flat()
    .flatMap(placeCells)
    .filter(({ span, value, centred }) => span === 1 && (value === undefined || centred))
    .sort((a, b) => textWidth(b.text) - textWidth(a.text));
  const widest = widths.slice(1).map((_, at) => texts.find(({ column }) => column === at + 1));
  const rows = [widest.map(() => '0'), widest.map((cell) => (cell ? renderCell(cell, widths) : ''))];
  return rows.map((cells) => `& ${cells.join(' & ')} \\kill`);
}

function longTable(part: Part, continued: boolean): string[] {
  const { table, widths } = part;
  const across = (type: string, text: string) => `\\multicolumn{${widths.length}}{${type}}{${text}} \\\\`;
  const continuation = across('c', continuedTitle(table));
  const caption = isCaptioned(table) ? [`${captionOf(table)} \\\\`] : [];
  // dcolumn rounds each side of a column up to whole digits.
  const width = sum(widths) + 0.7 * widths.length;
  // A note takes no width, or the longtable would add it to a column.
  const noteBox = (note: string) =>
    `\\makebox[0pt]{\\parbox[t]{${em(width - 2 * COLUMN_GAP)}}{${note}\\strut}}`;
  return [
    '\\begingroup',
    // A longtable cannot be scaled, so its type gets smaller until it fits.
    '\\small',
    ...['footnotesize', 'scriptsize', 'tiny'].map((size) => `\\ifdim ${em(width)}>\\linewidth \\${size}\\fi`),
    SPACING,
    // Every longtable takes a number, captioned or not.
    ...(continued || !isCaptioned(table) ? ['\\addtocounter{table}{-1}'] : []),
    `\\begin{longtable}{${columnTypes(part, MARK_DIGITS.long)}}`,
    ...sizingRows(part),
    ...(continued ? [continuation] : caption),
    ...headLines(part),
    '\\endfirsthead',
    continuation,
    ...headLines(part),
    '\\endhead',
    '\\bottomrule',
    '\\endfoot',
    // The notes are rows: in a last foot, they can push the last rows onto a page that gets no header.
    '\\endlastfoot',
    bodyLines(part).join('\n').replace(/\\\\$/, '$&*'),
    unbreakableRule(widths.length),
    ...noteTexts(table).map((note) => across('c', noteBox(note))),
    '\\end{longtable}',
    '\\endgroup',
  ];
}

/** What a table needs of a larger document. */
export interface LatexParts {
  /** Beside `fontenc` with the option T1. */
  packages: string[];
  /** Definitions that must come before the body, in the preamble or after it. */
  preamble: string[];
  body: string;
}

export function latexParts(table: TableModel): LatexParts {
  const { landscape, long: asked } = table.page ?? {};
  const parts = layOut(table);
  const mostLines = MAX_LINES_IN_FLOAT[landscape ? 'landscape' : 'portrait'];
  const long = asked || parts.some((part) => lineCount(part) > mostLines);
  const tables = parts.map((part, index) => (long ? longTable : floatingTable)(part, index > 0).join('\n'));
  const body = (landscape ? ['\\begin{landscape}', ...tables, '\\end{landscape}'] : tables).join('\n\n');
  return {
    packages: [
      'booktabs',
      'dcolumn',
      ...(long ? ['longtable'] : ['threeparttable', 'adjustbox']),
      ...(landscape ? ['pdflscape'] : []),
    ],
    preamble: body.includes('\\otherscript{') ? [OTHER_SCRIPT_MACRO] : [],
    body,
  };
}

const OTHER_SCRIPT_ADVICE = [
  '% Some letters here are not Latin. Use XeLaTeX or LuaLaTeX with a font that has them, or give',
  '% fontenc the option T2A for Cyrillic or LGR for Greek. Otherwise they print as [?].',
];

export function renderLatex(table: TableModel): string {
  const { packages, preamble, body } = latexParts(table);
  const needs = ['\\usepackage[T1]{fontenc}', `\\usepackage{${packages.join(', ')}}`];
  const listed = needs.map((line) => `%   ${line}`);
  const opening = [
    '\\documentclass[11pt]{article}',
    '\\usepackage[margin=1in]{geometry}\\usepackage{lmodern}',
    ...needs,
    '\\pagestyle{empty}\\begin{document}',
  ];
  const content = [...(preamble.length > 0 ? OTHER_SCRIPT_ADVICE : []), ...preamble, '', body, ''];
  const lines = {
    fragment: [
      '% Made with Clusterwise. \\input this file in a paper whose preamble has:',
      ...listed,
      ...content,
    ],
    document: ['% Made with Clusterwise.', ...opening, ...content, '\\end{document}\n'],
    either: [
      '% Made with Clusterwise. Compile this file alone, or \\input it in a paper whose preamble has:',
      ...listed,
      // `\section` is undefined until a class is loaded, which tells a file run alone from one in a paper.
      '\\ifdefined\\section\\else',
      ...['\\def\\finishtable{\\end{document}}', ...opening].map((line) => `  ${line}`),
      '\\fi',
      ...content,
      '\\csname finishtable\\endcsname\n',
    ],
  };
  return lines[table.page?.latex ?? 'either'].join('\n');
}
