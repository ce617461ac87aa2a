<script setup lang="ts">
import { effectNames, type Decomposed, type Naming } from '@compute/methods/variance-components/parts';
import { formatCount } from '@renderer/format';
import EstimateTable, { type EstimateRow } from '@renderer/models/results/EstimateTable.vue';
import StudyTable from '@renderer/models/results/StudyTable.vue';
import { digitsFor } from '@shared/numbers';
import { figure } from '@shared/print-estimate';
import type { TableModel } from '@shared/table';
import { headerRow } from '@shared/table-cells';
import { computed } from 'vue';

const MAX_CONTROLS = 200;

const { result, naming } = defineProps<{ result: Decomposed; naming: Naming; rows: EstimateRow[] }>();
const names = computed(() => effectNames(result, naming));

const tableOf = (title: string, [corner, ...headings]: string[], lines: string[][]): TableModel => ({
  title,
  header: [headerRow(corner, headings)],
  sections: [lines.map(([label, ...cells]) => headerRow(label, cells))],
  notes: [],
});

const pruning = computed(() => {
  const { unpruned } = result.components;
  const kept = { ...result.components, rows: result.n };
  const counted = [
    ['rows', 'Rows'],
    ['workers', `Levels of ${names.value[0]}`],
    ['movers', 'Movers among them'],
    ['firms', `Levels of ${names.value[1]}`],
  ] as const;
  const lines = counted.map(([key, label]) => [label, formatCount(unpruned[key]), formatCount(kept[key])]);
  return tableOf('Connected set', ['Count', 'Before pruning', 'Used'], lines);
});

const controls = computed(() => {
  const lines = result.components.controls
    .slice(0, MAX_CONTROLS)
    .map(({ estimate, ...named }) => [
      named[naming],
      estimate === null ? 'omitted' : figure(estimate, digitsFor([estimate], 4)),
    ]);
  return tableOf('Controls', ['Control', 'Coefficient'], lines);
});
const count = computed(() => result.components.controls.length);
</script>

<template>
  <section v-if="rows.length > 0" class="stack">
    <h3 class="eyebrow">Regression of the effects</h3>
    <p class="help">
      The outcome here is the estimated {{ names[1] }} effect of each row, and not
      {{ result.outcome[naming] }}.
      <template v-if="result.components.leverages !== 'exact'">
        The standard errors do not include simulation error.
      </template>
    </p>
    <EstimateTable
      :caption="`Regression of ${names[1]} effects`"
      heading="Term"
      :rows
      :level="result.level"
    />
  </section>
  <section class="stack">
    <h3 class="eyebrow">Connected set</h3>
    <p class="help">
      {{ formatCount(result.components.movers) }} movers hold the sample together. It is pruned until the
      levels of {{ names[1] }} stay connected without any one of them.
    </p>
    <StudyTable :table="pruning" />
  </section>
  <details v-if="count > 0">
    <summary class="eyebrow">Controls</summary>
    <p class="help">
      Their part is subtracted from the outcome first. They have no standard errors.
      <template v-if="count > MAX_CONTROLS">
        These are the first {{ MAX_CONTROLS }} of {{ formatCount(count) }}.
      </template>
    </p>
    <StudyTable :table="controls" />
  </details>
</template>

<style scoped>
summary {
  cursor: pointer;
}
details p {
  margin-block: var(--space-2);
}
</style>
