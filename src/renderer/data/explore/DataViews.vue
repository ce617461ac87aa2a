<script setup lang="ts">
import AppTabs from '@renderer/components/AppTabs.vue';
import type { GridView } from '@shared/explore';
import type { DataState } from '@shared/state';
import { ref, shallowRef } from 'vue';
import RowsView from '../grid/RowsView.vue';
import BalanceView from './BalanceView.vue';
import BinscatterView from './BinscatterView.vue';
import DistributionView from './DistributionView.vue';
import MissingView from './MissingView.vue';

const TABS = [
  { value: 'rows', label: 'Rows' },
  { value: 'distribution', label: 'Distribution' },
  { value: 'missing', label: 'Missing values' },
  { value: 'balance', label: 'Balance' },
  { value: 'binscatter', label: 'Binned scatter' },
] as const;

defineProps<{ data: DataState; showLabels: boolean }>();
const selected = defineModel<string>('selected');
const tab = ref<(typeof TABS)[number]['value']>('rows');
const view = shallowRef<GridView>({});
</script>

<template>
  <AppTabs v-model="tab" :tabs="TABS" label="Views of the data">
    <template #rows>
      <div class="rows"><RowsView v-model:selected="selected" v-model:view="view" :data :show-labels /></div>
    </template>
    <template #distribution><DistributionView v-if="selected" :name="selected" /></template>
    <template #missing><MissingView /></template>
    <template #balance><BalanceView /></template>
    <template #binscatter><BinscatterView /></template>
  </AppTabs>
</template>

<style scoped>
.rows {
  position: absolute;
  inset: 0;
  display: flex;
  flex-direction: column;
}
</style>
