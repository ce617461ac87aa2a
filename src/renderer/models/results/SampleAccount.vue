<script setup lang="ts">
import type { ModelResult } from '@shared/result';
import { computed } from 'vue';
import FactList from './FactList.vue';

const { result } = defineProps<{ result: ModelResult }>();
const count = (rows: number): string => rows.toLocaleString('en-US');
const facts = computed(() => [
  { name: 'In the data', value: count(result.sample.total) },
  ...result.sample.dropped.map(({ description, rows }) => ({ name: description, value: `−${count(rows)}` })),
]);
</script>

<template>
  <FactList title="Rows" :facts :total="{ name: 'Used', value: count(result.n) }" />
</template>
