import type { CustomSeriesRenderItem } from 'echarts';
import { bandsOfPoints, keepBands, type BandedPoint } from './bands';
import type { Chart, ChartOption } from './echarts';
import type { Palette } from './palette';
import { baseOption, ruleSeries, valueAxis, type Tip } from './parts';

export interface EventPoint extends BandedPoint {
  label: string;
  /** Null leaves the place empty. */
  value: number | null;
  /** No effect by construction: drawn hollow. */
  reference?: boolean;
  /** A dashed line is drawn before this point. */
  onset?: boolean;
  tip: Tip;
}

export interface EventData {
  points: EventPoint[];
  xName: string;
  yName: string;
  /** Where the line of no effect stands, if not at zero. */
  neutral?: number;
}

const HEIGHT = 280;
const GRID = { top: 26, bottom: 44, left: 2, right: 8 };

function drawPoint(points: EventPoint[], palette: Palette): CustomSeriesRenderItem {
  return ({ dataIndex }, api) => {
    const { value, pointwise, simultaneous, reference, onset } = points[dataIndex];
    const yOf = (at: number): number => api.coord([dataIndex, at])[1];
    const [x] = api.coord([dataIndex, 0]);
    const step = api.coord([1, 0])[0] - api.coord([0, 0])[0] || api.getWidth();
    const [top, bottom] = [GRID.top, api.getHeight() - GRID.bottom];
    const stroke = (at: number, [y1, y2]: number[], style: object) =>
      ({ type: 'line', shape: { x1: at, x2: at, y1, y2 }, style }) as const;
    const band = { stroke: palette.accent, opacity: 0.25, lineWidth: Math.min(12, 0.6 * step) };
    const dot = reference
      ? { fill: palette.surface, stroke: palette.accent, lineWidth: 1.5 }
      : { fill: palette.accent, stroke: palette.surface, lineWidth: 1 };
    return {
      type: 'group',
      children: [
        {
          // A generous target for the pointer.
          type: 'rect',
          shape: { x: x - step / 2, y: top, width: step, height: bottom - top },
          style: { fill: 'transparent' },
        },
        ...(onset ? [stroke(x - step / 2, [top, bottom], { stroke: palette.muted, lineDash: [4, 4] })] : []),
        ...(simultaneous ? [stroke(x, simultaneous.map(yOf), band)] : []),
        ...(pointwise ? [stroke(x, pointwise.map(yOf), { stroke: palette.accent, lineWidth: 2 })] : []),
        ...(value === null
          ? []
          : [{ type: 'circle', shape: { cx: x, cy: yOf(value), r: 4 }, style: dot } as const]),
      ],
    };
  };
}

function option({ points, xName, yName, neutral }: EventData, palette: Palette): ChartOption {
  const nameTextStyle = { color: palette.muted, fontSize: 11 };
  // An axis with no name is one of terms, which cannot be skipped as periods can.
  const everyLabel = !xName && {
    interval: 0,
    rotate: points.length > 5 ? 45 : 0,
    width: 90,
    overflow: 'truncate' as const,
  };
  return {
    ...baseOption(palette, (index) => points[index].tip),
    grid: GRID,
    xAxis: {
      type: 'category',
      data: points.map(({ label }) => label),
      name: xName,
      nameLocation: 'middle',
      nameGap: 28,
      nameTextStyle,
      axisLine: { show: neutral === undefined, onZero: true, lineStyle: { color: palette.muted } },
      axisTick: { show: false },
      axisLabel: { color: palette.text, fontSize: 11, hideOverlap: true, ...everyLabel },
    },
    yAxis: {
      ...valueAxis(palette, yName),
      scale: neutral !== undefined,
      nameLocation: 'end',
      nameGap: 12,
      nameTextStyle: { ...nameTextStyle, align: 'left' },
    },
    series: [
      {
        type: 'custom',
        cursor: 'default',
        renderItem: drawPoint(points, palette),
        encode: { x: 0, y: [1, 2] },
        data: points.map(({ value, pointwise, simultaneous }, index) => {
          const reach = [value ?? neutral ?? 0, ...(pointwise ?? []), ...(simultaneous ?? [])];
          return [index, Math.min(...reach), Math.max(...reach)];
        }),
      },
      ...(neutral === undefined ? [] : [ruleSeries(palette, 'y', neutral)]),
    ],
  };
}

/** Estimates from left to right, each with its own interval inside its part of a simultaneous band. */
export const eventChart: Chart<EventData> = {
  option,
  height: () => HEIGHT,
  bands: {
    of: ({ points }) => bandsOfPoints(points),
    keep: (data, choice) => ({ ...data, points: keepBands(data.points, choice) }),
  },
};
