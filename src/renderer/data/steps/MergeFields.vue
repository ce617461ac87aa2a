<script setup lang="ts">
import { FolderOpen } from '@lucide/vue';
import AppButton from '@renderer/components/AppButton.vue';
import AppCheckbox from '@renderer/components/AppCheckbox.vue';
import AppSelect from '@renderer/components/AppSelect.vue';
import FormField from '@renderer/components/FormField.vue';
import TextInput from '@renderer/components/TextInput.vue';
import { useAttachedTables } from '@renderer/stores/attached';
import { computed, watch } from 'vue';
import type { Form } from './forms';
import KeyFields from './KeyFields.vue';

const form = defineModel<Form>({ required: true });
const { options, tableNamed, importTable } = useAttachedTables((name) => (form.value.table = name));
const columns = computed(() => tableNamed(form.value.table)?.columns ?? []);

// Keys that were chosen before the file pair up with its columns of the same name.
watch(
  () => form.value.table,
  () => {
    const { by, tableBy } = form.value;
    form.value.tableBy = by.map(
      (key, index) => [tableBy[index], key].find((name) => columns.value.includes(name)) ?? '',
    );
  },
);
</script>

<template>
  <div class="row file">
    <FormField label="File" class="grow">
      <AppSelect
        v-model="form.table"
        :options
        :disabled="!options.length"
        :placeholder="options.length ? undefined : 'None imported yet'"
      />
    </FormField>
    <AppButton :icon="FolderOpen" @click="importTable">Import…</AppButton>
  </div>
  <KeyFields v-model="form" label="Keys" :columns />
  <FormField label="Suffix" help="Ends the name of an added variable if the data have that name already.">
    <TextInput v-model="form.suffix" />
  </FormField>
  <AppCheckbox v-model="form.matchedOnly">Drop rows that have no match</AppCheckbox>
</template>

<style scoped>
.file {
  align-items: flex-end;
}
</style>
