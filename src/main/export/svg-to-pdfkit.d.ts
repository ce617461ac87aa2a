declare module 'svg-to-pdfkit' {
  interface Options {
    width: number;
    height: number;
    fontCallback(family: string, bold: boolean): string;
    imageCallback(link: string): string;
  }
  export default function drawSvg(
    pdf: PDFKit.PDFDocument,
    svg: string,
    x: number,
    y: number,
    options: Options,
  ): void;
}
