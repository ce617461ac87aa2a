<script setup lang="ts">
import { call } from '@renderer/api/client';
import AppChart from '@renderer/charts/AppChart.vue';
import { formatCount } from '@renderer/format';
import { useData } from '@renderer/stores/data';
import { countInWords } from '@shared/wording';
import { decimalsFor, formatCell } from '../cells';
import { barChart, columnChart, histogramColumns } from './charts';
import ExploreResult from './ExploreResult.vue';

const NAMES: Partial<Record<number, string>> = { 0: 'Minimum', 50: 'Median', 100: 'Maximum' };

const { name } = defineProps<{ name: string }>();
const data = useData();
const load = (signal: AbortSignal) => call('explore/distribution', { name }, signal);
const isDate = (variable: string) => data.byName.get(variable)?.type === 'date';
</script>

<template>
  <ExploreResult v-slot="{ value }" :load :of="name">
    <h3>Distribution of {{ value.name }}</h3>
    <p class="help figures">
      {{ countInWords(value.present, 'row') }} with a value, {{ formatCount(value.missing) }} missing.
    </p>
    <AppChart
      v-if="value.histogram"
      :chart="columnChart"
      :data="{
        columns: histogramColumns(value.histogram, isDate(value.name)),
        across: data.byName.get(value.name)?.label || value.name,
        counted: 'Rows',
        dates: isDate(value.name),
      }"
      :label="`Histogram of ${value.name}`"
    />
    <AppChart
      v-else-if="value.bars?.length"
      :chart="barChart"
      :data="{ bars: value.bars, total: value.present, counted: 'Rows' }"
      :label="`Rows with each value of ${value.name}`"
    />
    <p v-if="value.others" class="help">
      Not shown: {{ countInWords(value.others.values, 'further value') }} in
      {{ countInWords(value.others.rows, 'row') }}.
    </p>
    <table v-if="value.quantiles.length" class="ruled quantiles">
      <thead>
        <tr>
          <th scope="col">Percentile</th>
          <th scope="col" class="number">Value</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ percent, value: cell } in value.quantiles" :key="percent">
          <th scope="row">{{ NAMES[percent] ?? `${percent}%` }}</th>
          <td class="number">{{ formatCell(cell, decimalsFor(value.quantiles.map((one) => one.value))) }}</td>
        </tr>
      </tbody>
    </table>
  </ExploreResult>
</template>

<style scoped>
.quantiles {
  max-width: 280px;
}
.quantiles :is(th, td) {
  padding-block: 3px;
}
</style>
