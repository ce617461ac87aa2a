<script setup lang="ts">
import { Copy, Ellipsis, Plus, Trash2 } from '@lucide/vue';
import AppMenu from '@renderer/components/AppMenu.vue';
import AppSelect from '@renderer/components/AppSelect.vue';
import type { MenuEntry } from '@renderer/components/choices';
import IconButton from '@renderer/components/IconButton.vue';
import { useNavigation } from '@renderer/stores/navigation';
import { useProject } from '@renderer/stores/project';
import type { TableSpec } from '@shared/table';
import { computed } from 'vue';
import { deleteTable, duplicateTable, NEW_TABLES } from './actions';

const { spec } = defineProps<{ spec: TableSpec }>();
const project = useProject();
const navigation = useNavigation();

const options = computed(() =>
  project.document.tables.map(({ id, title }, index) => ({
    value: id,
    label: `${index + 1}. ${title || 'Untitled'}`,
  })),
);
const menu: MenuEntry[] = [
  { label: 'Duplicate table', icon: Copy, run: () => duplicateTable(spec) },
  { label: 'Delete table', icon: Trash2, danger: true, run: () => deleteTable(spec) },
];
</script>

<template>
  <AppSelect
    class="grow"
    aria-label="Table"
    :model-value="spec.id"
    :options
    @update:model-value="navigation.tableId = $event ?? null"
  />
  <AppMenu :items="NEW_TABLES"><IconButton :icon="Plus" label="Add a table" /></AppMenu>
  <AppMenu :items="menu" align="end"><IconButton :icon="Ellipsis" label="Actions for the table" /></AppMenu>
</template>
