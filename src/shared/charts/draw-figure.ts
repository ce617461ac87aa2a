import { init } from 'echarts/core';
import { FIGURE_INCHES, PIXELS_PER_INCH, type Figure, type FigureStyle } from '../report';
import { registerChartParts, type Chart, type ChartOption, type LegendEntry } from './echarts';
import { PRINT_PALETTE } from './palette';

/** In inches: the width of a page's text. */
export const USUAL_WIDTH = 6.25;
const MARGIN = 12;
const TITLE_LINE = 20;
const LEGEND_LINE = 20;
const { font, accent, surface } = PRINT_PALETTE;

const LEGEND_MARKS: Record<LegendEntry['mark'], string> = {
  line: `<rect x="4" y="-6" width="2" height="12" fill="${accent}"/>`,
  band: `<rect y="-6" width="10" height="12" fill="${accent}" fill-opacity="0.25"/>`,
  hollow: `<circle cx="5" r="4" fill="${surface}" stroke="${accent}" stroke-width="1.5"/>`,
};

const escapeXml = (text: string) => text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** Fills lines of at most `room`, item by item. */
function wrap<Item>(items: Item[], widthOf: (item: Item) => number, room: number): Item[][] {
  const lines: Item[][] = [];
  let used = Infinity;
  for (const item of items) {
    used += widthOf(item);
    if (used > room) {
      lines.push([]);
      used = widthOf(item);
    }
    lines[lines.length - 1].push(item);
  }
  return lines;
}

const entryWidth = ({ text }: LegendEntry) => 30 + 5.6 * text.length;

function legendLine(entries: LegendEntry[], centre: number, y: number): string[] {
  let x = centre - entries.reduce((sum, entry) => sum + entryWidth(entry), -14) / 2;
  return entries.map((entry) => {
    const text = `<text x="16" y="4" font-family="${font}" font-size="11">${escapeXml(entry.text)}</text>`;
    const group = `<g transform="translate(${x} ${y})">${LEGEND_MARKS[entry.mark]}${text}</g>`;
    x += entryWidth(entry);
    return group;
  });
}

/** Renames the lowest horizontal axis and the first vertical one, and returns their names. */
function nameAxes(option: ChartOption, { xLabel, yLabel }: FigureStyle) {
  const [x, y] = [[option.xAxis].flat().at(-1), [option.yAxis].flat().at(0)];
  if (x && xLabel !== undefined)
    Object.assign(x, { nameLocation: 'middle', nameGap: x.nameGap ?? 26, name: xLabel });
  if (y && yLabel !== undefined) Object.assign(y, { nameLocation: y.nameLocation ?? 'middle', name: yLabel });
  return { xLabel: x?.name ?? '', yLabel: y?.name ?? '' };
}

function drawChart(option: ChartOption, width: number, height: number): string {
  registerChartParts();
  const drawing = init(null, null, { renderer: 'svg', ssr: true, width, height });
  try {
    drawing.setOption(option);
    return (
      drawing
        .renderToSVGString()
        .replace(/^<svg[^>]*>|<style[^]*<\/style>|<\/svg>$/g, '')
        // Converters and drawing programs pass over the shorthand.
        .replace(/style="font: ?([\d.]+px) /g, 'style="font-size:$1;font-family:')
    );
  } finally {
    drawing.dispose();
  }
}

/** The chart as a file of its own, in the print style. It needs no window. */
export function drawFigure<Data>(
  chart: Chart<Data>,
  data: Data,
  style: FigureStyle,
  legend: LegendEntry[] = [],
): Figure {
  const { title = '', width = USUAL_WIDTH } = style;
  const across = width * PIXELS_PER_INCH;
  const room = across - 2 * MARGIN;
  const titleLines = wrap(title.split(/\s+/).filter(Boolean), (word) => 8 * (word.length + 1), room);
  const legendLines = wrap(legend, entryWidth, room);
  const top = MARGIN + (titleLines.length > 0 ? titleLines.length * TITLE_LINE + 6 : 0);
  const bottom = MARGIN + legendLines.length * LEGEND_LINE;
  const natural = Math.ceil((4 * (top + chart.height(data) + bottom)) / PIXELS_PER_INCH) / 4;
  const height = style.height ?? Math.min(FIGURE_INCHES.max, Math.max(FIGURE_INCHES.min, natural));
  const down = height * PIXELS_PER_INCH;
  const option = chart.option(data, PRINT_PALETTE);
  const labels = nameAxes(option, style);
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}in" height="${height}in" viewBox="0 0 ${across} ${down}">`,
    `<rect width="${across}" height="${down}" fill="${surface}"/>`,
    ...titleLines.map(
      (words, line) =>
        `<text x="${across / 2}" y="${MARGIN + 14 + line * TITLE_LINE}" text-anchor="middle" font-family="${font}" font-size="14" font-weight="bold">${escapeXml(words.join(' '))}</text>`,
    ),
    `<g transform="translate(${MARGIN} ${top})">${drawChart(option, room, Math.max(1, down - top - bottom))}</g>`,
    ...legendLines.flatMap((entries, line) =>
      legendLine(entries, across / 2, down - bottom + (line + 0.6) * LEGEND_LINE),
    ),
    '</svg>\n',
  ].join('\n');
  // XML forbids the control characters that a label may hold.
  return { svg: svg.replace(/[^\P{Cc}\n]/gu, ' '), title, width, height, ...labels };
}
