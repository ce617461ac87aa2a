<script setup lang="ts">
import { computed, provide, useId } from 'vue';
import { FIELD } from './field';

const { help = undefined, error = undefined } = defineProps<{
  label: string;
  help?: string;
  error?: string;
}>();
const id = useId();
const field = computed(() => ({
  id,
  'aria-describedby': error || help ? `${id}-help` : undefined,
  'aria-invalid': error ? true : undefined,
}));
provide(FIELD, field);
</script>

<template>
  <div class="field">
    <div class="row">
      <label :for="id" class="grow">{{ label }}</label>
      <slot name="aside" />
    </div>
    <slot :field />
    <p v-if="error" :id="`${id}-help`" class="help error" role="alert">{{ error }}</p>
    <p v-else-if="help" :id="`${id}-help`" class="help">{{ help }}</p>
  </div>
</template>

<style scoped>
.field {
  display: flex;
  flex-direction: column;
  gap: 5px;
  min-width: 0;
}
label {
  color: var(--text-2);
  font-size: var(--text-sm);
  font-weight: 500;
}
.error {
  color: var(--danger);
}
</style>
