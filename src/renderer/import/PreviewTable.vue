<script setup lang="ts">
import AppButton from '@renderer/components/AppButton.vue';
import AppSelect from '@renderer/components/AppSelect.vue';
import { decimalsFor, formatCell } from '@renderer/data/cells';
import type { ColumnType } from '@shared/data';
import type { ImportPreview } from '@shared/import';
import { computed, ref } from 'vue';
import { TYPES } from './fields';

const COLUMNS_AT_ONCE = 40;

const { columns } = defineProps<{ columns: ImportPreview['columns']; editable: boolean }>();
const emit = defineEmits<{ retype: [name: string, type: ColumnType] }>();
const count = ref(COLUMNS_AT_ONCE);
const shown = computed(() =>
  columns.slice(0, count.value).map((column) => ({ ...column, decimals: decimalsFor(column.head) })),
);
</script>

<template>
  <div class="preview" role="group" aria-label="First rows" tabindex="0">
    <table class="figures">
      <thead>
        <tr>
          <th v-for="{ name, type } in shown" :key="name" scope="col">
            <p class="truncate" :title="name">{{ name }}</p>
            <AppSelect
              class="type"
              :model-value="type"
              :options="TYPES"
              :disabled="!editable"
              :aria-label="`Type of ${name}`"
              @update:model-value="emit('retype', name, $event as ColumnType)"
            />
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(_, row) in columns[0]?.head" :key="row">
          <td v-for="{ name, type, head, decimals } in shown" :key="name" class="truncate" :class="type">
            <span v-if="head[row] === null" class="missing">NA</span>{{ formatCell(head[row], decimals) }}
          </td>
        </tr>
      </tbody>
    </table>
    <AppButton v-if="count < columns.length" class="more" small @click="count += COLUMNS_AT_ONCE"
      >More columns</AppButton
    >
  </div>
</template>

<style scoped>
.preview {
  display: flex;
  flex: 1;
  align-items: flex-start;
  min-height: 140px;
  overflow: auto;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--surface);
}
table {
  border-spacing: 0;
  border-collapse: separate;
}
th,
td {
  min-width: 108px;
  max-width: 220px;
  padding: 3px 10px;
  border-right: 1px solid var(--line);
  border-bottom: 1px solid var(--line);
  text-align: left;
}
th {
  position: sticky;
  top: 0;
  padding-block: 6px;
  background: var(--canvas);
  font-weight: 600;
}
th :deep(.type) {
  width: 100%;
  height: var(--control-sm);
  min-height: 0;
  margin-top: var(--space-1);
  font-size: var(--text-sm);
  font-weight: 400;
}
td.number {
  text-align: right;
}
.missing {
  color: var(--text-3);
  font-size: 10px;
  letter-spacing: 0.04em;
}
.more {
  margin: var(--space-3);
}
</style>
