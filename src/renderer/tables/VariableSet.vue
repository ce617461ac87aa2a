<script setup lang="ts">
import { ArrowUp, X } from '@lucide/vue';
import FormField from '@renderer/components/FormField.vue';
import IconButton from '@renderer/components/IconButton.vue';
import VariablePicker from '@renderer/components/VariablePicker.vue';
import type { VariableInfo } from '@shared/data';

const { most = Infinity, filter = () => true } = defineProps<{
  label: string;
  most?: number;
  filter?: (variable: VariableInfo) => boolean;
}>();
const names = defineModel<string[]>({ required: true });

const isOffered = (variable: VariableInfo) => filter(variable) && !names.value.includes(variable.name);
</script>

<template>
  <FormField :label>
    <div v-for="(name, index) in names" :key="name" class="row">
      <span class="grow truncate">{{ name }}</span>
      <IconButton
        v-if="index > 0"
        :icon="ArrowUp"
        :label="`Move ${name} earlier`"
        @click="names = names.toSpliced(index - 1, 2, name, names[index - 1])"
      />
      <IconButton :icon="X" :label="`Remove ${name}`" @click="names = names.toSpliced(index, 1)" />
    </div>
    <VariablePicker
      v-if="names.length < most"
      :model-value="undefined"
      :filter="isOffered"
      :keep-open="most > 1"
      @update:model-value="names = names.concat($event ?? [])"
    />
  </FormField>
</template>
