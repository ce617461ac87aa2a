import type { Figure, Reference, Report } from '@shared/report';
import { latexParts } from '../latex';
import { escapeLatex, OTHER_SCRIPT_MACRO } from '../latex-text';

function bibtexEntry({ key, authors, year, title, journal }: Reference): string {
  // Braces keep a surname of two words whole, and a title's capitals.
  const fields = {
    author: authors.map((name) => `{${escapeLatex(name)}}`).join(' and '),
    year,
    title: `{${escapeLatex(title)}}`,
    ...(journal ? { journal: escapeLatex(journal) } : { note: 'Working paper' }),
  };
  const lines = Object.entries(fields).map(([name, value]) => `  ${name} = {${value}},\n`);
  return `@${journal ? 'article' : 'misc'}{${key},\n${lines.join('')}}\n`;
}

export const renderBibtex = (references: Reference[]): string => references.map(bibtexEntry).join('\n');

const cite = ({ key }: Reference) => `\\citet{${key}}`;

const floatingFigure = ({ title }: Figure, file: string) =>
  [
    '\\begin{figure}[!htbp]',
    '\\centering',
    `\\adjustbox{max width=\\linewidth, max height=0.9\\textheight}{\\includegraphics{${file}}}`,
    `\\caption{${escapeLatex(title)}}`,
    '\\end{figure}',
  ].join('\n');

/** `folder` holds the figures and the references. */
export function renderLatexReport(
  { title, notes, methods, tables, figures, references }: Report,
  folder: string,
): string {
  const parts = tables.map((table) => latexParts(table));
  const packages = new Set(['lmodern', 'graphicx', 'adjustbox', ...parts.flatMap((part) => part.packages)]);
  const paragraph = methods
    .map((part) => (typeof part === 'string' ? escapeLatex(part) : cite(part)))
    .join('');
  const body = [
    ...notes.map(escapeLatex),
    ...(paragraph ? ['\\section*{Methods}', paragraph] : []),
    ...parts.map((part) => part.body),
    ...figures.map((figure, index) => floatingFigure(figure, `${folder}/figure-${index + 1}.pdf`)),
    ...(references.length > 0
      ? [`\\FloatBarrier\n\\bibliographystyle{plainnat}\n\\bibliography{${folder}/references}`]
      : []),
  ].join('\n\n');
  return [
    '% Made with Clusterwise. Run pdflatex, bibtex, and pdflatex twice more.',
    '\\documentclass[11pt]{article}',
    '\\usepackage[T1]{fontenc}\\usepackage[margin=1in]{geometry}\\usepackage[round]{natbib}',
    `\\usepackage{${[...packages, 'placeins'].join(', ')}}`,
    ...new Set([OTHER_SCRIPT_MACRO, ...parts.flatMap((part) => part.preamble)]),
    `\\title{${escapeLatex(title)}}\\author{}\\date{}`,
    '\\begin{document}\n\\maketitle\n',
    body,
    '\n\\end{document}\n',
  ].join('\n');
}
