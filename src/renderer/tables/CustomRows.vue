<script setup lang="ts">
import { Plus, Trash2 } from '@lucide/vue';
import FormField from '@renderer/components/FormField.vue';
import IconButton from '@renderer/components/IconButton.vue';
import TextInput from '@renderer/components/TextInput.vue';
import type { TableSpec } from '@shared/table';
import { computed } from 'vue';
import { changeTable, modelsIn } from './actions';
import OptionGroup from './OptionGroup.vue';

const { spec } = defineProps<{ spec: TableSpec }>();
const rows = computed(() => spec.customRows ?? []);

function change(index: number, changes: Partial<(typeof rows.value)[number]>): void {
  changeTable(spec, 'Change a custom row', {
    customRows: rows.value.with(index, { ...rows.value[index], ...changes }),
  });
}
</script>

<template>
  <OptionGroup title="Custom rows">
    <template #action>
      <IconButton
        :icon="Plus"
        label="Add a custom row"
        small
        @click="changeTable(spec, 'Add a custom row', { customRows: [...rows, { label: '', cells: {} }] })"
      />
    </template>
    <p v-if="!rows.length" class="help">Your own text under each model, such as its sample.</p>
    <template v-for="({ label, cells }, index) in rows" :key="index">
      <div class="row">
        <TextInput
          class="grow"
          lazy
          placeholder="Name of the row"
          :aria-label="`Name of custom row ${index + 1}`"
          :model-value="label"
          @update:model-value="change(index, { label: $event })"
        />
        <IconButton
          :icon="Trash2"
          :label="`Remove custom row ${index + 1}`"
          small
          @click="changeTable(spec, 'Remove a custom row', { customRows: rows.toSpliced(index, 1) })"
        />
      </div>
      <div class="cells">
        <FormField v-for="{ id, name } in modelsIn(spec)" :key="id" :label="name"
          ><TextInput
            lazy
            :aria-label="`Custom row ${index + 1} under ${name}`"
            :model-value="cells[id] ?? ''"
            @update:model-value="change(index, { cells: { ...cells, [id]: $event } })"
        /></FormField>
      </div>
    </template>
  </OptionGroup>
</template>

<style scoped>
.cells {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  align-items: end;
  gap: 6px;
  margin-bottom: 6px;
}
</style>
