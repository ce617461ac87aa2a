import { mkdir } from 'node:fs/promises';
import { dirname, join, parse } from 'node:path';
import type { Report, ReportFormat } from '@shared/report';
import { figurePdf } from '../figure';
import { type FileContent, replaceFiles } from '../replace-file';
import { renderBibtex, renderLatexReport } from './latex';

/** The figures and references go in a folder of their own, so that they never replace a paper's `.bib` file. */
export async function exportReport(report: Report, format: ReportFormat, path: string): Promise<void> {
  // BibTeX takes no spaces or special signs in a path. Their codes keep the folders of two reports apart.
  const folder = `${parse(path).name.replace(/[^\w-]/g, (sign) => (sign === ' ' ? '-' : sign.charCodeAt(0).toString(16)))}-files`;
  const files = new Map<string, string | Uint8Array>();
  if (report.references.length > 0) files.set('references.bib', renderBibtex(report.references));
  if (format === 'tex') {
    for (const [index, { svg }] of report.figures.entries())
      files.set(`figure-${index + 1}.pdf`, await figurePdf(svg));
  }
  const text =
    format === 'tex'
      ? renderLatexReport(report, folder)
      : await (await import('./word')).renderWordReport(report);
  const beside = join(dirname(path), folder);
  // If the folder cannot be made, writing into it says why.
  const made =
    files.size > 0
      ? await mkdir(beside).then(
          () => beside,
          () => undefined,
        )
      : undefined;
  const parts = [...files].map(([name, content]): [string, FileContent] => [join(beside, name), content]);
  await replaceFiles([[path, text], ...parts], made);
}
