import type { CustomSeriesRenderItem } from 'echarts';
import type { Chart, ChartOption } from '@shared/charts/echarts';
import type { Palette } from '@shared/charts/palette';
import { baseOption, formatTick, valueAxis, type Tip } from '@shared/charts/parts';

export interface RankPoint {
  rank: number;
  value: number;
  /** Drawn in the accent colour, with the tip's title beside it. */
  named: boolean;
  tip: Tip;
}

export interface RankData {
  /** In order of rank, from the largest value. */
  points: RankPoint[];
  count: number;
  /** Stands for the ranks that have no point. */
  curve: [rank: number, value: number][] | null;
  reference: { value: number; label: string };
  valueName: string;
  rankName: string;
  fromZero: boolean;
  percent: boolean;
}

const HEIGHT = 264;
const TOP = 28;
const BOTTOM = 44;
const LINE = 14;

/** Sets names a line apart, and clear of the run of points: up from the largest values, down from the smallest. */
function nameHeights(wanted: number[], upwards: boolean): number[] {
  const heights = wanted.map((y) => y + (upwards ? -10 : 10));
  for (let i = 0; i < heights.length; i++)
    heights[i] = Math.max(heights[i], i > 0 ? heights[i - 1] + LINE : TOP);
  const floor = HEIGHT - BOTTOM - LINE / 2;
  for (let i = heights.length - 1; i >= 0; i--)
    heights[i] = Math.min(heights[i], (heights[i + 1] ?? floor + LINE) - LINE);
  return heights;
}

function drawPoint({ points, count }: RankData, palette: Palette): CustomSeriesRenderItem {
  const isLeft = ({ rank }: RankPoint): boolean => rank <= (count + 1) / 2;
  return ({ dataIndex }, api) => {
    const point = points[dataIndex];
    const place = ({ rank, value }: RankPoint): number[] => api.coord([rank, value]);
    const [cx, cy] = place(point);
    const target = { type: 'circle', shape: { cx, cy, r: 7 }, style: { fill: 'transparent' } } as const;
    const dot = {
      type: 'circle',
      z2: point.named ? 2 : 1,
      shape: { cx, cy, r: point.named ? 4 : 2.5 },
      style: { fill: point.named ? palette.accent : palette.muted },
    } as const;
    if (!point.named) return { type: 'group', children: [target, dot] };

    const left = isLeft(point);
    const neighbours = points.filter((other) => other.named && isLeft(other) === left);
    const places = neighbours.map(place);
    const y = nameHeights(
      places.map(([, height]) => height),
      left,
    )[neighbours.indexOf(point)];
    const x = left ? places[places.length - 1][0] + 22 : places[0][0] - 22;
    return {
      type: 'group',
      children: [
        target,
        {
          type: 'line',
          shape: { x1: cx, y1: cy, x2: x, y2: y },
          style: { stroke: palette.muted, lineWidth: 0.5 },
        },
        dot,
        {
          type: 'text',
          z2: 3,
          x: x + (left ? 3 : -3),
          y,
          style: {
            text: point.tip.title.replace(/\s+/g, ' ').replace(/^(.{23}).{2,}$/u, '$1…'),
            fill: palette.text,
            stroke: palette.surface,
            lineWidth: 3,
            font: `11px ${palette.font}`,
            align: left ? 'left' : 'right',
            verticalAlign: 'middle',
          },
        },
      ],
    };
  };
}

function drawGuides({ curve, count, reference }: RankData, palette: Palette): CustomSeriesRenderItem {
  return (_, api) => {
    const [[x1, y], [x2]] = [0, count + 1].map((rank) => api.coord([rank, reference.value]));
    const points = (curve ?? []).map((point) => api.coord(point));
    return {
      type: 'group',
      children: [
        { type: 'line', shape: { x1, y1: y, x2, y2: y }, style: { stroke: palette.muted, lineDash: [4, 3] } },
        { type: 'polyline', shape: { points }, style: { stroke: palette.muted, fill: 'none', lineWidth: 2 } },
        {
          type: 'text',
          x: x2,
          y: 8,
          style: {
            text: `Dashed: ${reference.label}`,
            fill: palette.muted,
            font: `11px ${palette.font}`,
            align: 'right',
            verticalAlign: 'middle',
          },
        },
      ],
    };
  };
}

function option(data: RankData, palette: Palette): ChartOption {
  const { points, count, reference } = data;
  const across = valueAxis(palette, data.rankName);
  const up = valueAxis(palette, data.valueName);
  const formatter = data.percent ? (value: number) => `${formatTick(100 * value)}%` : formatTick;
  return {
    ...baseOption(palette, (index) => points[index].tip),
    grid: { top: TOP, bottom: BOTTOM, left: 56, right: 12 },
    xAxis: {
      ...across,
      min: 0,
      max: count + 1,
      minInterval: 1,
      splitLine: { show: false },
      axisLabel: { ...across.axisLabel, showMinLabel: false, showMaxLabel: false },
    },
    yAxis: { ...up, scale: !data.fromZero, nameGap: 44, axisLabel: { ...up.axisLabel, formatter } },
    series: [
      { type: 'custom', silent: true, renderItem: drawGuides(data, palette), data: [[1, reference.value]] },
      {
        type: 'custom',
        progressive: 0,
        renderItem: drawPoint(data, palette),
        data: points.map(({ rank, value }) => [rank, value]),
      },
    ],
  };
}

/** Values in falling order against a reference line, with the extreme ones named. */
export const rankChart: Chart<RankData> = { option, height: () => HEIGHT };
