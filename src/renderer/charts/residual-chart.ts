import { trueMinus } from '@shared/numbers';
import type { ResidualPlot } from '@compute/studies/diagnostics/outcome';
import { countInWords } from '@shared/wording';
import type { CustomSeriesOption, CustomSeriesRenderItem } from 'echarts';
import type { Chart, ChartOption } from '@shared/charts/echarts';
import type { Palette } from '@shared/charts/palette';
import { baseOption, valueAxis, type Tip } from '@shared/charts/parts';

const SHADES = 8;

const figure = (value: number): string => trueMinus(String(Number(value.toPrecision(5))));

/** Shaded by the logarithm of the count. Each shade is one path, which keeps the drawing small. */
function densitySeries({ density }: ResidualPlot, palette: Palette): CustomSeriesOption[] {
  if (!density) return [];
  const { width, height, cells } = density;
  const most = Math.max(2, ...cells.map(([, , rows]) => rows));
  const byShade = Map.groupBy(cells, ([, , rows]) =>
    Math.round(((SHADES - 1) * Math.log(rows)) / Math.log(most)),
  );
  const renderItem: CustomSeriesRenderItem = (_, api) => ({
    type: 'group',
    children: [...byShade].map(([shade, shaded]) => {
      const outlines = shaded.map(([x, y]) => {
        const [left, top] = api.coord([x - width / 2, y + height / 2]);
        const [right, bottom] = api.coord([x + width / 2, y - height / 2]);
        return `M${left} ${top}H${right}V${bottom}H${left}Z`;
      });
      return {
        type: 'path',
        shape: { pathData: outlines.join('') },
        style: { fill: palette.muted, opacity: 0.14 + (0.66 * shade) / (SHADES - 1) },
      };
    }),
  });
  const [xs, ys] = [0, 1].map((axis) => cells.map((cell) => cell[axis]));
  const extent = [
    Math.min(...xs) - width / 2,
    Math.max(...xs) + width / 2,
    Math.min(...ys) - height / 2,
    Math.max(...ys) + height / 2,
  ];
  return [{ type: 'custom', silent: true, renderItem, encode: { x: [0, 1], y: [2, 3] }, data: [extent] }];
}

function option(plot: ResidualPlot, palette: Palette): ChartOption {
  const marks = [...plot.points, ...plot.means];
  const tipAt = (index: number): Tip => {
    const mark = marks[index];
    const lines: Tip['lines'] = [
      [plot.axes?.fitted ?? 'Fitted', figure(mark.fitted)],
      [plot.axes?.residual ?? 'Residual', figure(mark.residual)],
    ];
    if ('rows' in mark) return { title: `Mean of ${countInWords(mark.rows, 'row')}`, lines };
    if (mark.cluster !== null) lines.unshift(['Cluster', mark.cluster]);
    return { title: `Row ${mark.row.toLocaleString('en-US')}`, lines };
  };
  const renderItem: CustomSeriesRenderItem = ({ dataIndex }, api) => {
    const mark = marks[dataIndex];
    const [cx, cy] = api.coord([mark.fitted, mark.residual]);
    return 'rows' in mark
      ? {
          type: 'circle',
          shape: { cx, cy, r: 4 },
          style: { fill: palette.accent, stroke: palette.surface, lineWidth: 1 },
        }
      : {
          type: 'circle',
          shape: { cx, cy, r: 2.2 },
          style: { fill: palette.muted, opacity: plot.density ? 1 : 0.55 },
        };
  };
  return {
    ...baseOption(palette, tipAt),
    grid: { top: 12, bottom: 44, left: 56, right: 12 },
    xAxis: {
      ...valueAxis(palette, plot.axes?.fitted ?? `Fitted ${plot.outcome}`),
      scale: true,
      splitLine: { show: false },
      axisLine: { show: true, onZero: true, lineStyle: { color: palette.muted } },
    },
    yAxis: { ...valueAxis(palette, plot.axes?.residual ?? 'Residual'), nameGap: 44 },
    series: [
      ...densitySeries(plot, palette),
      {
        type: 'custom',
        cursor: 'default',
        progressive: 0,
        renderItem,
        data: marks.map(({ fitted, residual }) => [fitted, residual]),
      },
    ],
  };
}

/** Residuals against fitted values: a density where there are many rows, single rows, and the means of bins. */
export const residualChart: Chart<ResidualPlot> = { option, height: () => 280 };
