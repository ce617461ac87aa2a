<script setup lang="ts">
import FormField from '@renderer/components/FormField.vue';
import NumberInput from '@renderer/components/NumberInput.vue';
import TextInput from '@renderer/components/TextInput.vue';
import { FIGURE_INCHES, type FigureStyle } from '@shared/report';

const TEXTS = [
  ['title', 'Title'],
  ['xLabel', 'Horizontal axis'],
  ['yLabel', 'Vertical axis'],
] as const;
const SIDES = [
  ['width', 'Width (in)'],
  ['height', 'Height (in)'],
] as const;

defineProps<{ figure: Required<FigureStyle>; lazy?: boolean }>();
const emit = defineEmits<{ restyle: [style: FigureStyle] }>();
</script>

<template>
  <div class="fields">
    <FormField v-for="[key, label] in TEXTS" :key :label class="wide">
      <TextInput
        :model-value="figure[key]"
        :lazy
        @update:model-value="$event !== figure[key] && emit('restyle', { [key]: $event })"
      />
    </FormField>
    <FormField v-for="[key, label] in SIDES" :key :label>
      <NumberInput
        :model-value="figure[key]"
        v-bind="FIGURE_INCHES"
        :step="0.05"
        @update:model-value="emit('restyle', { [key]: $event })"
      />
    </FormField>
  </div>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: var(--space-3) var(--space-2);
  align-content: start;
}
.wide {
  grid-column: 1 / -1;
}
</style>
