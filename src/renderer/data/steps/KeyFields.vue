<script setup lang="ts">
import { X } from '@lucide/vue';
import AppSelect from '@renderer/components/AppSelect.vue';
import FormField from '@renderer/components/FormField.vue';
import IconButton from '@renderer/components/IconButton.vue';
import VariablePicker from '@renderer/components/VariablePicker.vue';
import { computed } from 'vue';
import type { Form } from './forms';

/** With `columns`, each key is paired with one of those. */
const { columns = undefined } = defineProps<{ label: string; columns?: string[] }>();
const form = defineModel<Form>({ required: true });
const options = computed(() => columns?.map((value) => ({ value, label: value })));

function add(name: string): void {
  form.value.by.push(name);
  form.value.tableBy.push(columns?.includes(name) ? name : '');
}

function remove(index: number): void {
  form.value.by.splice(index, 1);
  form.value.tableBy.splice(index, 1);
}
</script>

<template>
  <FormField :label>
    <VariablePicker
      :key="form.by.length"
      placeholder="Add a variable…"
      :filter="({ name }) => !form.by.includes(name)"
      @pick="add"
    />
  </FormField>
  <div v-for="(key, index) in form.by" :key class="row">
    <span class="half truncate">{{ key }}</span>
    <template v-if="options">
      <span class="help">matches</span>
      <div class="half">
        <AppSelect v-model="form.tableBy[index]" :options :aria-label="`${key} in the file`" />
      </div>
    </template>
    <IconButton :icon="X" :label="`Remove ${key}`" small @click="remove(index)" />
  </div>
</template>

<style scoped>
.half {
  flex: 1;
  min-width: 0;
}
</style>
