import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import { UserError } from '@shared/errors';
import { FIGURE_INCHES, type FigureFormat } from '@shared/report';

const DOTS_PER_INCH = 300;
const POINTS_PER_INCH = 72;
/** The signature and the IHDR chunk. */
const PNG_HEAD = 33;

const installed = (file: string) => createRequire(import.meta.url).resolve(file);
/** As wide as Arial, by which the charts are laid out, and with Greek, Cyrillic and mathematical signs. */
const fontFile = (bold: boolean) =>
  installed(`dejavu-fonts-ttf/ttf/DejaVuSansCondensed${bold ? '-Bold' : ''}.ttf`);

function inchesOf(svg: string): number[] {
  const size = /^<svg[^>]* width="([\d.]+)in" height="([\d.]+)in"/.exec(svg)?.slice(1).map(Number);
  if (size?.every((side) => side >= FIGURE_INCHES.min && side <= FIGURE_INCHES.max)) return size;
  throw new UserError(
    'invalid',
    `Give the figure sides of ${FIGURE_INCHES.min} to ${FIGURE_INCHES.max} inches.`,
  );
}

export async function figurePdf(svg: string): Promise<Uint8Array> {
  const [width, height] = inchesOf(svg).map((side) => side * POINTS_PER_INCH);
  const [{ default: Pdf }, { default: drawSvg }] = await Promise.all([
    import('pdfkit'),
    import('svg-to-pdfkit'),
  ]);
  const pdf = new Pdf({ size: [width, height], margin: 0, info: { Creator: 'Clusterwise' } });
  pdf.registerFont('regular', fontFile(false)).registerFont('bold', fontFile(true));
  drawSvg(pdf, svg, 0, 0, {
    width,
    height,
    fontCallback: (_family, bold) => (bold ? 'bold' : 'regular'),
    // A chart has no pictures, and the default would read any file that one named.
    imageCallback: () => '',
  });
  pdf.end();
  return buffer(pdf);
}

/** The pHYs chunk, from which a word processor learns the picture's size. It counts dots per metre. */
function resolutionChunk(): Buffer {
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9);
  chunk.write('pHYs', 4);
  for (const at of [8, 12]) chunk.writeUInt32BE(Math.round(DOTS_PER_INCH / 0.0254), at);
  chunk[16] = 1;
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17);
  return chunk;
}

let rasteriserReady: Promise<void> | undefined;

export async function figurePng(svg: string): Promise<Uint8Array> {
  const [width] = inchesOf(svg);
  const { initWasm, Resvg } = await import('@resvg/resvg-wasm');
  await (rasteriserReady ??= initWasm(readFile(installed('@resvg/resvg-wasm/index_bg.wasm'))));
  const drawing = new Resvg(svg, {
    dpi: DOTS_PER_INCH,
    fitTo: { mode: 'width', value: Math.round(width * DOTS_PER_INCH) },
    font: { fontBuffers: await Promise.all([false, true].map((bold) => readFile(fontFile(bold)))) },
  });
  const image = drawing.render();
  const png = image.asPng();
  image.free();
  drawing.free();
  return Buffer.concat([png.subarray(0, PNG_HEAD), resolutionChunk(), png.subarray(PNG_HEAD)]);
}

export async function convertFigure(svg: string, format: FigureFormat): Promise<string | Uint8Array> {
  return format === 'svg' ? svg : (format === 'pdf' ? figurePdf : figurePng)(svg);
}
