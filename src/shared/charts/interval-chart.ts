import type { CustomSeriesRenderItem } from 'echarts';
import { finiteEnds, piecesWithin, type ConfidenceSet } from '../confidence-set';
import type { Chart, ChartOption } from './echarts';
import type { Palette } from './palette';
import { baseOption, fixedAxis, ruleSeries, valueAxis, type Tip } from './parts';
import { paddedRange, pieceMarks } from './set-marks';

export interface IntervalRow {
  label: string;
  value: number;
  /** Without both ends only the point is drawn. */
  lower: number | null;
  upper: number | null;
  /** A confidence set drawn piece by piece, an unbounded one out to the edges. */
  unbounded?: ConfidenceSet;
  /** Drawn in a neutral colour, so that the other rows stand out. */
  quiet?: boolean;
  /** Too far to the right to share the others' scale: drawn as this text and an arrow at the edge. */
  beyond?: string;
  /** Names the rows below it: only its label is drawn. */
  heading?: boolean;
  details: Tip['lines'];
}

export interface IntervalData {
  rows: IntervalRow[];
  axisName: string;
  /** Where the line of no effect stands, if not at zero. */
  neutral?: number;
  /** For print, where no tooltip completes a label: the pixels that it may take, on each of two lines. */
  labelWidth?: number;
}

/** That of a table's row, so that a chart beside a table lines up with it. */
const ROW_HEIGHT = 28;
const BOTTOM = 44;
const TWO_LINES = { overflow: 'break', lineHeight: 13, height: 26, lineOverflow: 'truncate' } as const;

function rangeOf(rows: IntervalRow[]): [number, number] {
  const drawn = rows.filter(({ beyond, heading }) => !beyond && !heading);
  const ends = drawn.flatMap(({ value, lower, upper, unbounded = [] }) => [
    value,
    ...finiteEnds([[lower, upper], ...unbounded]),
  ]);
  return paddedRange([0, ...ends]);
}

function drawRow(rows: IntervalRow[], palette: Palette): CustomSeriesRenderItem {
  return ({ dataIndex }, api) => {
    const { value, lower, upper, unbounded, quiet, beyond, heading } = rows[dataIndex];
    if (heading) return null;
    const colour = quiet ? palette.muted : palette.accent;
    const [x, y] = api.coord([value, dataIndex]);
    if (beyond) {
      const text = {
        text: `${beyond} →`,
        fill: colour,
        font: `11px ${palette.font}`,
        stroke: palette.surface,
        lineWidth: 4,
      };
      return {
        type: 'text',
        x: api.getWidth() - 2,
        y,
        style: { ...text, align: 'right', verticalAlign: 'middle' },
      };
    }
    const [left, right] =
      lower === null || upper === null ? [x, x] : [lower, upper].map((end) => api.coord([end, dataIndex])[0]);
    return {
      type: 'group',
      children: [
        {
          // A generous target for the pointer.
          type: 'rect',
          shape: { x: left - 12, y: y - ROW_HEIGHT / 2, width: right - left + 24, height: ROW_HEIGHT },
          style: { fill: 'transparent' },
        },
        {
          type: 'line',
          shape: { x1: left, y1: y, x2: right, y2: y },
          style: { stroke: colour, lineWidth: 2, lineCap: 'round' },
        },
        ...(unbounded ? piecesWithin(unbounded, ...rangeOf(rows)) : []).flatMap((piece) =>
          pieceMarks(piece, (end) => api.coord([end, dataIndex]), 'across', colour),
        ),
        {
          type: 'circle',
          shape: { cx: x, cy: y, r: 4 },
          style: { fill: colour, stroke: palette.surface, lineWidth: 1 },
        },
      ],
    };
  };
}

function option({ rows, axisName, neutral, labelWidth }: IntervalData, palette: Palette): ChartOption {
  return {
    ...baseOption(palette, (index) => ({ title: rows[index].label, lines: rows[index].details })),
    grid: { top: 0, bottom: BOTTOM, left: 2, right: 20 },
    xAxis: rows.some(({ unbounded }) => unbounded)
      ? fixedAxis(palette, axisName, rangeOf(rows))
      : { ...valueAxis(palette, axisName), scale: neutral !== undefined },
    yAxis: {
      type: 'category',
      inverse: true,
      data: rows.map(({ label, heading }) => ({
        value: label,
        textStyle: heading ? { fontWeight: 600 } : {},
      })),
      axisLine: { show: neutral === undefined, onZero: true, lineStyle: { color: palette.muted } },
      axisTick: { show: false },
      axisLabel: {
        color: palette.text,
        interval: 0,
        margin: 14,
        width: labelWidth ?? 160,
        ...(labelWidth ? TWO_LINES : { overflow: 'truncate' }),
      },
    },
    series: [
      {
        type: 'custom',
        cursor: 'default',
        renderItem: drawRow(rows, palette),
        encode: { x: [1, 2, 3], y: 0 },
        data: rows.map(({ value, lower, upper, beyond }, index) =>
          beyond ? [index, 0, 0, 0] : [index, value, lower ?? value, upper ?? value],
        ),
      },
      ...(neutral === undefined ? [] : [ruleSeries(palette, 'x', neutral)]),
    ],
  };
}

/** Points with their intervals, one a row, against the line of no effect. */
export const intervalChart: Chart<IntervalData> = {
  option,
  height: ({ rows }) => rows.length * ROW_HEIGHT + BOTTOM,
};
