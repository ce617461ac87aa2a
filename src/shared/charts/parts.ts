import type { CustomSeriesOption } from 'echarts';
import { trueMinus } from '../numbers';
import type { ChartOption } from './echarts';
import type { Palette } from './palette';

/** A tooltip's content: a title, then a name and a value on each line. */
export interface Tip {
  title: string;
  lines: [name: string, value: string][];
}

/** What every chart shares. No text style has `rich`, so braces in a label are never read as markup. */
export function baseOption(palette: Palette, tipAt: (index: number) => Tip): ChartOption {
  return {
    animation: false,
    textStyle: { fontFamily: palette.font, fontSize: 12, color: palette.text },
    tooltip: {
      trigger: 'item',
      confine: true,
      backgroundColor: palette.surface,
      borderColor: palette.grid,
      textStyle: { color: palette.text, fontFamily: palette.font, fontSize: 12 },
      formatter: (item) => palette.tipElement?.(tipAt([item].flat()[0].dataIndex)) ?? '',
    },
  };
}

/** Ticks are round numbers; twelve digits hide the binary noise in them. */
export function formatTick(value: number): string {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(12));
  return trueMinus(
    size !== 0 && (size < 1e-4 || size >= 1e7)
      ? rounded.toExponential().replace('+', '').replace('e-', 'e−')
      : rounded.toLocaleString('en-US', { maximumSignificantDigits: 12 }),
  );
}

export const shortFigure = (value: number): string => formatTick(Number(value.toPrecision(5)));

/** A numeric axis between fixed limits, which are seldom round and so get no label. */
export function fixedAxis(palette: Palette, name: string, [min, max]: [number, number]) {
  const axis = valueAxis(palette, name);
  const axisLabel = { ...axis.axisLabel, showMinLabel: false, showMaxLabel: false };
  return {
    ...axis,
    min,
    max,
    axisLabel,
    splitLine: { ...axis.splitLine, showMinLine: false, showMaxLine: false },
  };
}

/** A line across the plot at this value of one axis, which the axis then includes. */
export function ruleSeries(palette: Palette, axis: 'x' | 'y', value: number): CustomSeriesOption {
  return {
    type: 'custom',
    silent: true,
    z: 1,
    encode: { x: 0, y: 1 },
    data: [axis === 'x' ? [value, 0] : [0, value]],
    renderItem({ coordSys }, api) {
      const { x, y, width, height } = coordSys as typeof coordSys &
        Record<'x' | 'y' | 'width' | 'height', number>;
      const [across, down] = api.coord([api.value(0), api.value(1)]);
      const shape =
        axis === 'x'
          ? { x1: across, x2: across, y1: y, y2: y + height }
          : { x1: x, x2: x + width, y1: down, y2: down };
      return { type: 'line', shape, style: { stroke: palette.muted, lineWidth: 1 } };
    },
  };
}

/** A numeric axis that always includes zero. */
export function valueAxis(palette: Palette, name: string) {
  return {
    type: 'value',
    name,
    nameLocation: 'middle',
    nameGap: 26,
    nameTextStyle: { color: palette.muted, fontSize: 11 },
    axisLine: { show: false },
    axisTick: { show: false },
    axisLabel: { color: palette.muted, fontSize: 11, hideOverlap: true, formatter: formatTick },
    splitLine: { lineStyle: { color: palette.grid } },
  } as const;
}
