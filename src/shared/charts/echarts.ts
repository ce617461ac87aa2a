import { CustomChart, type CustomSeriesOption } from 'echarts/charts';
import {
  GridComponent,
  TooltipComponent,
  type GridComponentOption,
  type TooltipComponentOption,
} from 'echarts/components';
import { use, type ComposeOption } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import type { Palette } from './palette';

/** Only what is listed here is bundled. A chart that needs another part of ECharts adds it to both lists. */
export function registerChartParts(): void {
  use([CustomChart, GridComponent, TooltipComponent, SVGRenderer]);
}

export type ChartOption = ComposeOption<CustomSeriesOption | GridComponentOption | TooltipComponentOption>;

export interface LegendEntry {
  mark: 'line' | 'band' | 'hollow';
  text: string;
}

/** A chart is a pure function of its data and a palette, so it can be drawn with no window. */
export interface Chart<Data> {
  option(data: Data, palette: Palette): ChartOption;
  /** In pixels. The width is that of its place. */
  height(data: Data): number;
}
