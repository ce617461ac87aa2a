<script setup lang="ts" generic="Data">
import { Download } from '@lucide/vue';
import IconButton from '@renderer/components/IconButton.vue';
import { useResizeObserver } from '@vueuse/core';
import { init, type EChartsType } from 'echarts/core';
import { onBeforeUnmount, onMounted, shallowRef, useTemplateRef, watchPostEffect } from 'vue';
import { registerChartParts, type Chart, type LegendEntry } from '@shared/charts/echarts';
import FigureDialog from './FigureDialog.vue';
import { useThemePalette } from './palette';

const { chart, data } = defineProps<{
  chart: Chart<Data>;
  data: Data;
  /** Says what the chart shows, for those who cannot see it. */
  label: string;
  /** For the exported file, where the page shows a legend beside the chart. */
  legend?: LegendEntry[];
}>();
/** `pick` gives the index of the clicked item in its series. */
const emit = defineEmits<{ pick: [index: number] }>();
const exporting = shallowRef(false);
const element = useTemplateRef('element');
const instance = shallowRef<EChartsType>();
const palette = useThemePalette();

registerChartParts();
onMounted(() => {
  instance.value = init(element.value, null, { renderer: 'svg' });
  instance.value.on('click', ({ dataIndex }) => emit('pick', dataIndex));
});
onBeforeUnmount(() => instance.value?.dispose());

function isResized(drawing: EChartsType): boolean {
  const { clientWidth, clientHeight } = element.value ?? {};
  return clientWidth !== drawing.getWidth() || clientHeight !== drawing.getHeight();
}

useResizeObserver(element, () => instance.value && isResized(instance.value) && instance.value.resize());
watchPostEffect(() => {
  // New data may bring a new height. Taking it now saves drawing them twice.
  instance.value?.getZr().resize();
  instance.value?.setOption(chart.option(data, palette.value), { notMerge: true });
});
</script>

<template>
  <div class="chart" :style="{ height: `${chart.height(data)}px` }">
    <div ref="element" class="canvas" role="img" :aria-label="label" />
    <IconButton class="save" small :icon="Download" label="Export figure" @click="exporting = true" />
    <FigureDialog v-if="exporting" :chart :data :legend @close="exporting = false" />
  </div>
</template>

<style scoped>
/* The drawing is out of the flow, so that its last size never keeps a pane from shrinking. */
.chart {
  position: relative;
  min-width: 0;
}
.canvas {
  position: absolute !important;
  inset: 0;
}
.chart .save {
  position: absolute;
  right: 0;
  bottom: 0;
  color: var(--text-3);
}
.chart :deep(.chart-tip) {
  display: grid;
  grid-template-columns: auto auto;
  gap: 1px var(--space-4);
  max-width: 320px;
  font-variant-numeric: tabular-nums;
}
.chart :deep(.chart-tip strong) {
  grid-column: 1 / -1;
  overflow: hidden;
  font-weight: 600;
  text-overflow: ellipsis;
}
.chart :deep(.chart-tip span:nth-of-type(odd)) {
  color: var(--text-3);
}
.chart :deep(.chart-tip span:nth-of-type(even)) {
  text-align: right;
}
</style>
