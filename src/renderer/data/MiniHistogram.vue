<script setup lang="ts">
import { computed } from 'vue';

const { counts, width, height } = defineProps<{ counts: number[]; width: number; height: number }>();

/** One path for all bars. A bin that is not empty is at least a pixel high, so outliers show. */
const bars = computed(() => {
  const tallest = Math.max(...counts);
  const step = width / counts.length;
  const breadth = Math.min(width / 4, step * 0.8);
  return counts
    .map((count, bin) =>
      count
        ? `M${(bin + 0.5) * step - breadth / 2} ${height}v${-Math.max(1, (height * count) / tallest)}h${breadth}V${height}z`
        : '',
    )
    .join('');
});
</script>

<template>
  <svg :width :height aria-hidden="true"><path :d="bars" /></svg>
</template>

<style scoped>
svg {
  display: block;
  flex: none;
  fill: currentColor;
}
</style>
