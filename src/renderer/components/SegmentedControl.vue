<script setup lang="ts" generic="Value extends string">
import { useId } from 'vue';
import type { Choice } from './choices';

defineProps<{ options: readonly Choice<Value>[]; label: string }>();
const model = defineModel<Value>({ required: true });
const name = useId();
</script>

<template>
  <div class="segments" role="radiogroup" :aria-label="label">
    <label v-for="option in options" :key="option.value" class="segment">
      <input v-model="model" type="radio" :name :value="option.value" :disabled="option.disabled" />
      {{ option.label }}
    </label>
  </div>
</template>

<style scoped>
.segments {
  display: inline-flex;
  padding: 2px;
  border-radius: var(--radius);
  background: var(--sunken);
}
.segment {
  position: relative;
  flex: 1 1 auto;
  padding: 0 10px;
  border-radius: var(--radius-sm);
  color: var(--text-2);
  font-size: var(--text-sm);
  font-weight: 500;
  line-height: var(--control-sm);
  text-align: center;
  white-space: nowrap;
}
input {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  margin: 0;
  border-radius: inherit;
  appearance: none;
  cursor: pointer;
}
.segment:has(:checked) {
  background: var(--raised);
  box-shadow:
    var(--shadow-1),
    0 0 0 1px var(--line);
  color: var(--text);
}
.segment:has(:disabled) {
  opacity: 0.5;
}
</style>
