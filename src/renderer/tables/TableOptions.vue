<script setup lang="ts">
import AppTabs from '@renderer/components/AppTabs.vue';
import type { TableSpec } from '@shared/table';
import { ref } from 'vue';
import DescriptiveOptions from './DescriptiveOptions.vue';
import TableColumns from './TableColumns.vue';
import TableNumbers from './TableNumbers.vue';
import TableRows from './TableRows.vue';
import TableText from './TableText.vue';

defineProps<{ spec: TableSpec }>();

const TABS = [
  { value: 'columns', label: 'Columns' },
  { value: 'rows', label: 'Rows' },
  { value: 'numbers', label: 'Numbers' },
  { value: 'text', label: 'Text' },
] as const;
const tab = ref<(typeof TABS)[number]['value']>('columns');
const DESCRIPTIVE_TABS = [
  { value: 'contents', label: 'Contents' },
  { value: 'text', label: 'Text' },
] as const;
const descriptiveTab = ref<(typeof DESCRIPTIVE_TABS)[number]['value']>('contents');
</script>

<template>
  <AppTabs
    v-if="spec.descriptive"
    v-model="descriptiveTab"
    :tabs="DESCRIPTIVE_TABS"
    label="Options of the table"
  >
    <template #contents><DescriptiveOptions :table="spec" :spec="spec.descriptive" /></template>
    <template #text><TableText :spec /></template>
  </AppTabs>
  <AppTabs v-else v-model="tab" :tabs="TABS" label="Options of the table">
    <template #columns><TableColumns :spec /></template>
    <template #rows><TableRows :spec /></template>
    <template #numbers><TableNumbers :spec /></template>
    <template #text><TableText :spec /></template>
  </AppTabs>
</template>
