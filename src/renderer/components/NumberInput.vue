<script setup lang="ts">
import { Minus, Plus } from '@lucide/vue';
import { NumberFieldDecrement, NumberFieldIncrement, NumberFieldInput, NumberFieldRoot } from 'reka-ui';
import { useField } from './field';

const {
  min = undefined,
  max = undefined,
  step = 1,
  label = undefined,
} = defineProps<{ min?: number; max?: number; step?: number; label?: string }>();
const model = defineModel<number>({ required: true });
const field = useField();

function update(value: number | undefined): void {
  if (value !== undefined && Number.isFinite(value)) model.value = value;
}
</script>

<template>
  <NumberFieldRoot
    :id="field.id"
    class="control number-input"
    locale="en-US"
    :model-value="model"
    :min
    :max
    :step
    disable-wheel-change
    @update:model-value="update"
  >
    <NumberFieldInput class="figures" :aria-label="label" :aria-describedby="field['aria-describedby']" />
    <NumberFieldDecrement class="step"><Minus :size="13" /></NumberFieldDecrement>
    <NumberFieldIncrement class="step"><Plus :size="13" /></NumberFieldIncrement>
  </NumberFieldRoot>
</template>

<style scoped>
.number-input {
  gap: 0;
  padding-right: 2px;
}
.step {
  display: grid;
  flex: none;
  place-items: center;
  width: var(--control-sm);
  height: var(--control-sm);
  border-radius: var(--radius-sm);
  color: var(--text-2);
}
.step:enabled:hover {
  background: var(--hover);
}
.step:disabled {
  opacity: 0.35;
}
</style>
