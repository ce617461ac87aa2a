<script setup lang="ts">
import { effectLabel } from '@compute/tables/effects';
import type { EffectRow } from '@shared/marginal-effects';
import { trueMinus } from '@shared/numbers';
import type { TableModel } from '@shared/table';
import { computed } from 'vue';
import BandPlot from '../hypotheses/BandPlot.vue';
import { estimatePoint } from '@shared/charts/band-points';

const { rows, level, table } = defineProps<{ rows: EffectRow[]; level: number; table: TableModel }>();

const data = computed(() => ({
  points: rows.map((row, index) => ({
    ...estimatePoint(effectLabel(row, rows), row, row.simultaneous, level),
    onset: row.group !== null && rows[index - 1].group === null,
  })),
  xName: table.header[0].cells[0].text,
  yName: '',
}));
</script>

<template>
  <BandPlot
    v-if="rows.length > 1"
    :data
    :level
    :label="`Plot of ${table.title}. The table below has the figures.`"
  />
  <div class="scroller" tabindex="0" role="group" :aria-label="table.title">
    <table class="ruled" :aria-label="table.title">
      <thead>
        <tr>
          <th
            v-for="({ text }, column) in table.header[0].cells"
            :key="column"
            scope="col"
            :class="{ number: column > 0 }"
          >
            {{ text || 'Effect' }}
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="({ cells: [label, ...cells] }, row) in table.sections[0]" :key="row">
          <th scope="row">{{ label.text }}</th>
          <td v-for="({ text }, column) in cells" :key="column" class="number">{{ trueMinus(text) }}</td>
        </tr>
      </tbody>
    </table>
  </div>
  <p v-for="note in table.notes" :key="note" class="help">{{ note }}</p>
</template>

<style scoped>
.scroller {
  overflow-x: auto;
}
</style>
