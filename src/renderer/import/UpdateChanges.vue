<script setup lang="ts">
import ProblemNotice from '@renderer/components/ProblemNotice.vue';
import { formatNames } from '@renderer/format';
import type { ColumnChange, UpdateReport } from '@shared/import';
import { countInWords } from '@shared/wording';
import { computed } from 'vue';

/** So many changes to variables in use get a notice each. The rest are only counted and listed. */
const MAX_SINGLE = 20;

const { report, rows } = defineProps<{ report: UpdateReport; rows: number }>();

function describe({ name, was, now, usedBy }: ColumnChange): string {
  const change = now ? `"${name}" changes from ${was} to ${now}.` : `"${name}" will be missing.`;
  return `${change} It is used by ${formatNames(usedBy)}.`;
}

const summary = computed(() =>
  [
    `From ${countInWords(report.rowsBefore, 'row')} to ${countInWords(rows, 'row')}.`,
    report.changes.length ? '' : 'Every variable is still there, with the same type.',
    report.added.length ? `New: ${formatNames(report.added)}.` : '',
  ].join(' '),
);
const harmful = computed(() =>
  report.changes
    .filter(({ usedBy }) => usedBy.length)
    .sort((a, b) => b.usedBy.length - a.usedBy.length)
    .slice(0, MAX_SINGLE),
);

/** One sentence for all changes of a kind, unless each has its own notice. */
function together(what: string, changes: ColumnChange[]): string[] {
  if (changes.every((change) => harmful.value.includes(change))) return [];
  const names = changes.map(({ name, now }) => (now ? `${name} (to ${now})` : name));
  return [`${countInWords(names.length, 'variable')} ${what}: ${formatNames(names)}.`];
}

const warnings = computed(() => {
  const missing = report.changes.filter(({ now }) => !now);
  const retyped = report.changes.filter(({ now }) => now);
  return [...together('will be missing', missing), ...together('will change type', retyped)];
});
</script>

<template>
  <ProblemNotice tone="info" :problem="{ message: summary }" />
  <ProblemNotice v-for="message in warnings" :key="message" :problem="{ message }" />
  <ProblemNotice
    v-for="change in harmful"
    :key="change.name"
    tone="error"
    :problem="{ message: describe(change) }"
  />
  <ProblemNotice v-for="message in report.problems" :key="message" :problem="{ message }" />
</template>
