<script setup lang="ts">
import FormField from '@renderer/components/FormField.vue';
import TextInput from '@renderer/components/TextInput.vue';
import type { TableSpec } from '@shared/table';
import { ref, watch } from 'vue';
import { changeTable } from './actions';

const { spec } = defineProps<{ spec: TableSpec }>();

const notes = ref('');
watch(
  () => spec.notes,
  (saved) => (notes.value = saved ?? ''),
  { immediate: true },
);
</script>

<template>
  <div class="stack">
    <FormField label="Title">
      <TextInput
        :model-value="spec.title"
        lazy
        @update:model-value="changeTable(spec, 'Change the table’s title', { title: $event })"
      />
    </FormField>
    <FormField label="Label" help="The key that a LaTeX paper refers to the table by.">
      <TextInput
        :model-value="spec.label ?? ''"
        lazy
        mono
        placeholder="tab:results"
        @update:model-value="
          changeTable(spec, 'Change the table’s label', { label: $event.trim() || undefined })
        "
      />
    </FormField>
    <FormField
      v-slot="{ field }"
      label="Notes"
      help="They follow the note on the method, which writes itself."
    >
      <textarea
        v-model="notes"
        v-bind="field"
        class="control"
        rows="6"
        @change="changeTable(spec, 'Change the table’s notes', { notes: notes || undefined })"
      />
    </FormField>
  </div>
</template>
