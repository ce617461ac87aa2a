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
/** A value that arrives meanwhile does not replace what has been typed and not yet entered. */
const typing = ref(false);
watch(model, (value) => typing.value || (text.value = value));
watch(text, (value) => lazy || (model.value = value), { flush: 'sync' });

function enter(): void {
  typing.value = false;
  model.value = text.value;
}

function revert(): void {
  typing.value = false;
  text.value = model.value;
}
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
      @input="typing = lazy"
      @change="enter"
      @blur="typing = false"
      @keydown.esc="revert"
    />
  </div>
</template>
