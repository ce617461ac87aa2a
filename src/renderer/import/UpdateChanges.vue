<script setup lang="ts">
import ProblemNotice from '@renderer/components/ProblemNotice.vue';
import type { ColumnChange, UpdateReport } from '@shared/import';
import { countInWords } from '@shared/wording';
import { computed } from 'vue';

const { report, rows } = defineProps<{ report: UpdateReport; rows: number }>();

function describe({ name, was, now, usedBy }: ColumnChange): string {
  const change = now ? `"${name}" changes from ${was} to ${now}.` : `"${name}" will be missing.`;
  return usedBy.length ? `${change} It is used by ${usedBy.join(', ')}.` : change;
}

const summary = computed(() =>
  [
    `From ${countInWords(report.rowsBefore, 'row')} to ${countInWords(rows, 'row')}.`,
    report.changes.length ? '' : 'Every variable is still there, with the same type.',
    report.added.length ? `New: ${report.added.join(', ')}.` : '',
  ].join(' '),
);
</script>

<template>
  <ProblemNotice tone="info" :problem="{ message: summary }" />
  <ProblemNotice
    v-for="change in report.changes.toSorted((a, b) => b.usedBy.length - a.usedBy.length)"
    :key="change.name"
    :tone="change.usedBy.length ? 'error' : 'warning'"
    :problem="{ message: describe(change) }"
  />
  <ProblemNotice v-for="message in report.problems" :key="message" :problem="{ message }" />
</template>
