// Each part's share of the outcome's variance, as a pair of bars: plug-in above corrected.
import type { Chart, LegendEntry } from '@shared/charts/echarts';
import { intervalChart, type IntervalData } from '@shared/charts/interval-chart';
import type { Palette } from '@shared/charts/palette';
import { figure } from '@shared/print-estimate';
import type { CustomSeriesRenderItem } from 'echarts';
import { partsOf, type Decomposed, type Naming } from './parts';

interface SharesData extends IntervalData {
  /** Plug-in and corrected, in percent, for each row. */
  pairs: number[][];
}

const [BAR, ROW_HEIGHT, BOTTOM] = [14, 44, 44];
/** Those of the legend's marks. */
const OPACITIES = [0.25, 0.55];
const LEGEND: LegendEntry[] = [
  { mark: 'band', text: 'Plug-in' },
  { mark: 'inner-band', text: 'Corrected' },
];

export const inPercent = (share: number): string => `${figure(100 * share, 1)}%`;

function drawPair({ pairs }: SharesData, palette: Palette): CustomSeriesRenderItem {
  return ({ dataIndex }, api) => ({
    type: 'group',
    children: pairs[dataIndex].flatMap((value, at) => {
      const [[zero, middle], [end]] = [0, value].map((x) => api.coord([x, dataIndex]));
      const top = middle + (at === 0 ? -BAR - 1 : 1);
      const font = `11px ${palette.font}`;
      return [
        {
          type: 'rect' as const,
          shape: { x: Math.min(zero, end), y: top, width: Math.abs(end - zero), height: BAR },
          style: { fill: palette.accent, opacity: OPACITIES[at] },
        },
        {
          type: 'text' as const,
          x: Math.max(zero, end) + 5,
          y: top + BAR / 2,
          style: {
            text: inPercent(value / 100),
            font,
            fill: at === 0 ? palette.muted : palette.text,
            verticalAlign: 'middle' as const,
          },
        },
      ];
    }),
  });
}

const sharesChart: Chart<SharesData> = {
  option: (data, palette) => ({
    ...intervalChart.option(data, palette),
    grid: { top: 0, bottom: BOTTOM, left: 2, right: 48 },
    series: {
      type: 'custom',
      cursor: 'default',
      renderItem: drawPair(data, palette),
      encode: { x: [1, 2], y: 0 },
      data: data.pairs.map((pair, index) => [index, ...pair]),
    },
  }),
  height: ({ rows }) => rows.length * ROW_HEIGHT + BOTTOM,
};

export function sharesPlot(result: Decomposed, naming: Naming = 'label') {
  const parts = partsOf(result, naming);
  const data: SharesData = {
    axisName: `Share of the variance of ${result.outcome[naming]} (%)`,
    pairs: parts.map(({ plugInShare, share }) => [100 * plugInShare, 100 * share]),
    rows: parts.map(({ label, plugInShare, share }) => ({
      label,
      value: 100 * share,
      lower: null,
      upper: null,
      details: [
        ['Plug-in', inPercent(plugInShare)],
        ['Corrected', inPercent(share)],
      ],
    })),
  };
  return { chart: sharesChart, data, legend: LEGEND };
}
