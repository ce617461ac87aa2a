<script setup lang="ts">
import AppButton from '@renderer/components/AppButton.vue';
import AppPopover from '@renderer/components/AppPopover.vue';
import AppSelect from '@renderer/components/AppSelect.vue';
import type { Choice } from '@renderer/components/choices';
import FormField from '@renderer/components/FormField.vue';
import VariablePicker from '@renderer/components/VariablePicker.vue';
import { computed, ref, watch } from 'vue';
import { printCondition, type Relation } from './conditions';
import { levelOf, useLevelChoices } from './levels';

const RELATIONS: Choice<Relation>[] = [
  { value: '==', label: 'is' },
  { value: '!=', label: 'is not' },
  { value: '>=', label: 'is at least' },
  { value: '<=', label: 'is at most' },
  { value: '>', label: 'is above' },
  { value: '<', label: 'is below' },
  { value: 'present', label: 'is not missing' },
];

const emit = defineEmits<{ add: [condition: string] }>();
const open = ref(false);
const name = ref<string>();
const relation = ref<Relation>('==');
const key = ref<string>();
const levels = useLevelChoices(() => name.value);
watch(name, () => (key.value = undefined));

const condition = computed(() => {
  if (name.value === undefined || (key.value === undefined && relation.value !== 'present')) return null;
  return printCondition(name.value, relation.value, key.value === undefined ? '' : levelOf(key.value));
});

function add(): void {
  if (condition.value) emit('add', condition.value);
  open.value = false;
  name.value = undefined;
}
</script>

<template>
  <AppPopover v-model:open="open" label="Add a condition" align="end" :width="280">
    <template #trigger><slot /></template>
    <div class="stack">
      <FormField label="Keep rows where"><VariablePicker v-model="name" /></FormField>
      <FormField label="Relation"><AppSelect v-model="relation" :options="RELATIONS" /></FormField>
      <FormField
        v-if="relation !== 'present'"
        label="Value"
        help="For a value that is not listed, type the condition."
      >
        <AppSelect v-model="key" :options="levels" :disabled="!name" />
      </FormField>
      <AppButton variant="primary" :disabled="!condition" @click="add">Add condition</AppButton>
    </div>
  </AppPopover>
</template>
