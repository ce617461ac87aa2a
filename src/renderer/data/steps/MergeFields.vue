<script setup lang="ts">
import AppButton from '@renderer/components/AppButton.vue';
import AppCheckbox from '@renderer/components/AppCheckbox.vue';
import AppSelect from '@renderer/components/AppSelect.vue';
import FormField from '@renderer/components/FormField.vue';
import TextInput from '@renderer/components/TextInput.vue';
import { useAttachedTables } from '@renderer/stores/attached';
import { computed } from 'vue';
import type { Form } from './forms';
import KeyFields from './KeyFields.vue';

const form = defineModel<Form>({ required: true });
const { options, tableNamed, importTable } = useAttachedTables((name) => (form.value.table = name));
const columns = computed(() => tableNamed(form.value.table)?.columns ?? []);
</script>

<template>
  <FormField label="File">
    <template #aside><AppButton small variant="ghost" @click="importTable">Import…</AppButton></template>
    <AppSelect v-model="form.table" :options :disabled="!options.length" placeholder="Import a file first" />
  </FormField>
  <KeyFields v-model="form" label="Keys" :columns />
  <FormField label="Suffix" help="Ends the name of an added variable if the data have that name already.">
    <TextInput v-model="form.suffix" />
  </FormField>
  <AppCheckbox v-model="form.matchedOnly">Drop rows that have no match</AppCheckbox>
</template>
