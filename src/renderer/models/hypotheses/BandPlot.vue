<script setup lang="ts">
import AppChart from '@renderer/charts/AppChart.vue';
import { eventChart, type EventData } from '@renderer/charts/eventChart';
import type { Band } from '@shared/result';
import { figure, percent } from '../results/figures';

defineProps<{ data: EventData; band?: Band; level: number; label: string }>();
</script>

<template>
  <div>
    <AppChart :chart="eventChart" :data :label />
    <p class="help legend">
      <span><i class="pointwise" />{{ percent(level) }} pointwise</span>
      <span v-if="data.points.some(({ simultaneous }) => simultaneous)">
        <i class="simultaneous" />{{ percent(level) }} simultaneous
        <template v-if="band?.critical">(sup-t {{ figure(band.critical, 2) }})</template>
      </span>
      <span v-if="data.points.some(({ reference }) => reference)"><i class="reference" />Reference</span>
    </p>
  </div>
</template>

<style scoped>
.legend,
span {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  justify-content: center;
  gap: 2px 6px;
}
.legend {
  column-gap: var(--space-4);
}
i {
  width: 2px;
  height: 12px;
  background: var(--accent);
}
.simultaneous {
  width: 10px;
  opacity: 0.25;
}
.reference {
  width: 9px;
  height: 9px;
  border: 1.5px solid var(--accent);
  border-radius: 50%;
  background: none;
}
</style>
