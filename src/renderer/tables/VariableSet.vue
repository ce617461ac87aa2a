<script setup lang="ts">
import { ArrowUp, X } from '@lucide/vue';
import FormField from '@renderer/components/FormField.vue';
import IconButton from '@renderer/components/IconButton.vue';
import VariablePicker from '@renderer/components/VariablePicker.vue';
import { useData } from '@renderer/stores/data';
import type { VariableInfo } from '@shared/data';

const { most = Infinity, filter = () => true } = defineProps<{
  label: string;
  most?: number;
  filter?: (variable: VariableInfo) => boolean;
}>();
const names = defineModel<string[]>({ required: true });
const data = useData();

const isOffered = (variable: VariableInfo) => filter(variable) && !names.value.includes(variable.name);
const labelOf = (name: string) => data.variables.find((variable) => variable.name === name)?.label;
</script>

<template>
  <FormField :label>
    <div v-for="(name, index) in names" :key="name" class="row chosen">
      <span class="name truncate">{{ name }}</span>
      <span class="grow truncate help" :title="labelOf(name)">{{ labelOf(name) }}</span>
      <IconButton
        v-if="index > 0"
        small
        :icon="ArrowUp"
        :label="`Move ${name} earlier`"
        @click="names = names.toSpliced(index - 1, 2, name, names[index - 1])"
      />
      <IconButton small :icon="X" :label="`Remove ${name}`" @click="names = names.toSpliced(index, 1)" />
    </div>
    <VariablePicker
      v-if="names.length < most"
      :model-value="undefined"
      :placeholder="most > 1 ? 'Add a variable…' : undefined"
      :filter="isOffered"
      :keep-open="most > 1"
      @update:model-value="names = names.concat($event ?? [])"
    />
  </FormField>
</template>

<style scoped>
.chosen {
  gap: 2px;
  height: var(--control);
  padding: 0 2px 0 9px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--canvas);
}
.name {
  flex: none;
  max-width: 70%;
  margin-right: 6px;
  font-weight: 500;
}
</style>
