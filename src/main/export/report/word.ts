import { AlignmentType, Document, HeadingLevel, ImageRun, Packer, Paragraph } from 'docx';
import { proseText, referenceText } from '@shared/citations';
import { PIXELS_PER_INCH, type Figure, type Report } from '@shared/report';
import { figurePng } from '../figure';
import { writable } from '../markup';
import { WORD_STYLES, wordSection } from '../word';

/** In inches, on A4 and on US Letter. */
const ROOM = { width: 6.25, height: 8.25 };
const HEADING = { font: 'Times New Roman', bold: true, color: '000000' };

const heading = (text: string) => new Paragraph({ text, heading: HeadingLevel.HEADING_1 });
const prose = (text: string) => new Paragraph({ text: writable(text), spacing: { after: 120, line: 276 } });

async function figureElements({ svg, title, width, height }: Figure, index: number): Promise<Paragraph[]> {
  const scale = PIXELS_PER_INCH * Math.min(1, ROOM.width / width, ROOM.height / height);
  const name = `Figure ${index + 1}`;
  const image = new ImageRun({
    type: 'png',
    data: await figurePng(svg),
    transformation: { width: width * scale, height: height * scale },
    altText: { name, description: writable(title) },
  });
  return [
    new Paragraph({ style: 'TableTitle', text: writable(`${name}. ${title}`) }),
    new Paragraph({ children: [image], alignment: AlignmentType.CENTER }),
  ];
}

export async function renderWordReport({
  title,
  notes,
  methods,
  tables,
  figures,
  references,
}: Report): Promise<Uint8Array> {
  const opening = [
    new Paragraph({ text: writable(title), heading: HeadingLevel.TITLE }),
    ...notes.map(prose),
    ...(methods.length > 0 ? [heading('Methods'), prose(proseText(methods))] : []),
  ];
  const closing = [
    ...(await Promise.all(figures.map(figureElements))).flat(),
    ...(references.length > 0 ? [heading('References')] : []),
    ...references.map(
      (work) =>
        new Paragraph({
          text: referenceText(work),
          indent: { left: 360, hanging: 360 },
          spacing: { after: 80 },
        }),
    ),
  ];
  const sections = [
    { children: opening },
    ...tables.map((table, index) => wordSection({ ...table, title: `Table ${index + 1}. ${table.title}` })),
    ...(closing.length > 0 ? [{ children: closing }] : []),
  ];
  const headings = {
    title: {
      run: { ...HEADING, size: 34 },
      paragraph: { alignment: AlignmentType.CENTER, spacing: { after: 300 } },
    },
    heading1: {
      run: { ...HEADING, size: 26 },
      paragraph: { keepNext: true, spacing: { before: 280, after: 120 } },
    },
  };
  const styles = { ...WORD_STYLES, default: { ...WORD_STYLES.default, ...headings } };
  const properties = { title: writable(title), creator: 'Clusterwise', lastModifiedBy: 'Clusterwise' };
  return Packer.toBuffer(new Document({ ...properties, styles, sections }));
}
