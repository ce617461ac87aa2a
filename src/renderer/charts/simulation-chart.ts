import type { Chart, ChartOption } from '@shared/charts/echarts';
import type { Palette } from '@shared/charts/palette';
import { baseOption, fixedAxis, formatTick, type Tip } from '@shared/charts/parts';
import { lineMark, paddedRange, textMark } from '@shared/charts/set-marks';
import type { SimulationChart } from '@shared/simulation';
import type { CustomSeriesRenderItem } from 'echarts';

const LEGEND_COLUMNS = 2;
const LEGEND_WIDTH = 230;
const LEGEND_LINE = 17;
/** The room of each series within a category. */
const DODGE = 9;
/** The bars are 95% intervals for the Monte Carlo error. */
const BAR = 1.96;
const DASHES = [undefined, [6, 3], [2, 3], [8, 3, 2, 3]];
/** Corners, radius and turn of a circle, a square, a triangle, a diamond and a triangle on its tip. */
const SHAPES = [
  [16, 3.6, 0],
  [4, 4.6, 0.5],
  [3, 5, 0],
  [4, 4.8, 0],
  [3, 5, 0.5],
];

const pointsOf = ({ series }: SimulationChart) =>
  series.flatMap(({ points }, index) =>
    points
      .filter(([x, y]) => Number.isFinite(x) && Number.isFinite(y))
      .map(([x, y, error = 0]) => ({ series: index, x, y, error: Number.isFinite(error) ? error : 0 })),
  );
type Point = ReturnType<typeof pointsOf>[number];

/** The lower end, the middle and the upper end of a point's bar. */
const barOf = ({ whole }: SimulationChart, { y, error }: Point): number[] =>
  [y - BAR * error, y, y + BAR * error].map((end) => (whole ? Math.min(whole, Math.max(0, end)) : end));

const colourOf = (series: number, palette: Palette) =>
  [palette.accent, palette.text, palette.muted][series % 3];

/** Series differ in shape, fill and dashes as well as in colour, so they can be told apart in grey. */
function marker([x, y]: number[], series: number, palette: Palette) {
  const [corners, radius, turn] = SHAPES[series % SHAPES.length];
  const points = Array.from({ length: corners }, (_, corner) => {
    const angle = (2 * Math.PI * (corner + turn)) / corners;
    return [x + radius * Math.sin(angle), y - radius * Math.cos(angle)];
  });
  const stroke = colourOf(series, palette);
  const style = { stroke, lineWidth: 1.2, fill: series % 2 ? palette.surface : stroke };
  return { type: 'polygon' as const, shape: { points }, style };
}

function curve(points: number[][], series: number, palette: Palette) {
  const lineDash = DASHES[series % DASHES.length];
  const style = { stroke: colourOf(series, palette), fill: 'none', lineWidth: 1.4, lineDash };
  return { type: 'polyline' as const, shape: { points }, style };
}

const legendHeight = ({ series, categories }: SimulationChart) =>
  8 + (series.length > 1 || !categories ? LEGEND_LINE * Math.ceil(series.length / LEGEND_COLUMNS) : 0);

/** Drawn inside the chart, so that the saved figure has it too. */
function legendMarks({ series, categories }: SimulationChart, width: number, palette: Palette) {
  return (series.length > 1 ? series : []).flatMap(({ name }, index) => {
    const x = 4 + (index % LEGEND_COLUMNS) * Math.min(LEGEND_WIDTH, width / LEGEND_COLUMNS);
    const y = 8 + LEGEND_LINE * Math.floor(index / LEGEND_COLUMNS);
    const line = [x, x + 32].map((end) => [end, y]);
    return [
      ...(categories ? [] : [curve(line, index, palette)]),
      marker([x + 16, y], index, palette),
      textMark([x + (categories ? 28 : 38), y], name, palette.text, palette.font),
    ];
  });
}

function tipOf(chart: SimulationChart, { series, x, y, error }: Point): Tip {
  const short = (value: number) => formatTick(Number(value.toPrecision(3)));
  const lines: Tip['lines'] = [
    [chart.xLabel, chart.categories?.[x] ?? short(x)],
    [chart.yLabel, short(y)],
  ];
  if (error > 0) lines.push(['Monte Carlo standard error', short(error)]);
  return { title: chart.series[series].name, lines };
}

function axesOf(chart: SimulationChart, points: Point[], palette: Palette) {
  const { categories, reference, xLabel, yLabel } = chart;
  const ends = points.flatMap((point) => barOf(chart, point));
  const range = paddedRange([...ends, reference ?? ends.at(0) ?? 0], 0.06);
  const values = fixedAxis(palette, yLabel, range);
  if (!categories) {
    const span = paddedRange(points.length > 0 ? points.map(({ x }) => x) : [0], 0.04);
    const xAxis = { ...fixedAxis(palette, xLabel, span), splitLine: { show: false } };
    return { range, span, xAxis, yAxis: { ...values, nameGap: 44 } };
  }
  const yAxis = {
    type: 'category' as const,
    data: categories,
    inverse: true,
    axisLine: { show: false },
    axisTick: { show: false },
    axisLabel: { color: palette.text, interval: 0, width: 190, overflow: 'truncate' as const },
    splitLine: { show: chart.series.length > 1, lineStyle: { color: palette.grid } },
  };
  return { range, span: [0, categories.length - 1], xAxis: values, yAxis };
}

const rowHeight = ({ series }: SimulationChart) => 15 + DODGE * series.length;

function option(chart: SimulationChart, palette: Palette): ChartOption {
  const { categories, reference, series } = chart;
  const points = pointsOf(chart);
  const { range, span, xAxis, yAxis } = axesOf(chart, points, palette);
  /** Categories run down the side, where their names have room. */
  const pair = (x: number, y: number) => (categories ? [y, x] : [x, y]);

  const drawFrame: CustomSeriesRenderItem = (_, api) => {
    const overhang = categories ? rowHeight(chart) / 2 : 0;
    const rules = (reference === undefined ? [] : [reference]).map((level) => {
      const [from, to] = span.map((x) => api.coord(pair(x, level)));
      return lineMark([from[0], from[1] - overhang], [to[0], to[1] + overhang], palette.muted, 1, true);
    });
    const curves = (categories ? [] : series).map((_line, index) => {
      const own = points.filter((point) => point.series === index).map(({ x, y }) => api.coord([x, y]));
      return curve(own, index, palette);
    });
    return { type: 'group', children: [...rules, ...curves, ...legendMarks(chart, api.getWidth(), palette)] };
  };
  const drawPoint: CustomSeriesRenderItem = ({ dataIndex }, api) => {
    const { series: index, x } = points[dataIndex];
    const shift = categories ? DODGE * (index - (series.length - 1) / 2) : 0;
    const [low, middle, high] = barOf(chart, points[dataIndex]).map((y) => {
      const [left, top] = api.coord(pair(x, y));
      return [left, top + shift];
    });
    return {
      type: 'group',
      children: [lineMark(low, high, colourOf(index, palette), 1), marker(middle, index, palette)],
    };
  };
  return {
    ...baseOption(palette, (index) => tipOf(chart, points[index])),
    grid: { top: legendHeight(chart), bottom: 44, left: categories ? 4 : 58, right: 20 },
    xAxis,
    yAxis,
    series: [
      { type: 'custom', silent: true, renderItem: drawFrame, data: [pair(span[0], range[0])] },
      {
        type: 'custom',
        cursor: 'default',
        renderItem: drawPoint,
        data: points.map(({ x, y }) => pair(x, y)),
      },
    ],
  };
}

/** Curves, or a point for each category, with bars for the Monte Carlo error. */
export const simulationChart: Chart<SimulationChart> = {
  option,
  height: (chart) =>
    legendHeight(chart) + 44 + (chart.categories ? chart.categories.length * rowHeight(chart) : 230),
};
