import { call } from '@renderer/api/client';
import { chooseFile } from '@renderer/stores/files';
import { useToasts } from '@renderer/stores/toasts';
import { init } from 'echarts/core';
import type { Chart } from './echarts';
import { themePalette } from './palette';

/** In pixels: the 6.5 inches of a page's text, with the margins. */
const WIDTH = 624;
const MARGIN = 12;
/** Fonts that a reader of the file will have. */
const PRINT_FONT = 'Helvetica, Arial, sans-serif';

/** The chart as a file of its own, in the light theme whatever the window's. */
function renderFigure<Data>(chart: Chart<Data>, data: Data): string {
  const palette = { ...themePalette('light'), font: PRINT_FONT };
  const height = chart.height(data);
  const drawing = init(null, null, { renderer: 'svg', ssr: true, width: WIDTH - 2 * MARGIN, height });
  try {
    drawing.setOption(chart.option(data, palette));
    const size = `width="${WIDTH}" height="${height + 2 * MARGIN}"`;
    return [
      `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${WIDTH} ${height + 2 * MARGIN}">`,
      `<rect ${size} fill="${palette.surface}"/>`,
      // XML forbids the control characters that a label may hold.
      `<g transform="translate(${MARGIN} ${MARGIN})">${drawing.renderToSVGString().replace(/[^\P{Cc}\n]/gu, ' ')}</g>`,
      '</svg>\n',
    ].join('\n');
  } finally {
    drawing.dispose();
  }
}

/** Asks where to save the chart, and writes it there. */
export async function saveFigure<Data>(chart: Chart<Data>, data: Data): Promise<void> {
  const path = await chooseFile({
    mode: 'save',
    title: 'Save as SVG',
    extensions: ['svg'],
    defaultName: 'figure.svg',
  });
  if (!path) return;
  const written = await call('figures/export', { svg: renderFigure(chart, data), path });
  useToasts().succeed(`Exported to ${written.path}`);
}
