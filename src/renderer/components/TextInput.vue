<script setup lang="ts">
import { ref, watch, type Component } from 'vue';
import { useField } from './field';

defineOptions({ inheritAttrs: false });
const { icon = undefined, lazy } = defineProps<{
  icon?: Component;
  mono?: boolean;
  /** Updates the model on Enter or on leaving, so that a whole phrase is one step of undo. */
  lazy?: boolean;
}>();
const model = defineModel<string>({ required: true });
const field = useField();

const text = ref(model.value);
watch(model, (value) => (text.value = value));
watch(text, (value) => lazy || (model.value = value), { flush: 'sync' });
</script>

<template>
  <div class="control" :class="$attrs.class">
    <component :is="icon" v-if="icon" :size="14" class="muted" aria-hidden="true" />
    <input
      v-model="text"
      type="text"
      autocomplete="off"
      spellcheck="false"
      v-bind="{ ...field, ...$attrs, class: { mono } }"
      @change="model = text"
      @keydown.esc="text = model"
    />
  </div>
</template>
