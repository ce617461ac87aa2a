<script setup lang="ts">
import FormField from '@renderer/components/FormField.vue';
import TextArea from '@renderer/components/TextArea.vue';
import TextInput from '@renderer/components/TextInput.vue';
import type { TableSpec } from '@shared/table';
import { changeTable } from './actions';

defineProps<{ spec: TableSpec }>();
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
    <FormField label="Notes" help="They follow the note on the method, which writes itself.">
      <TextArea
        :model-value="spec.notes ?? ''"
        @update:model-value="changeTable(spec, 'Change the table’s notes', { notes: $event || undefined })"
      />
    </FormField>
  </div>
</template>
