<script setup lang="ts">
import { TooltipContent, TooltipPortal, TooltipRoot, TooltipTrigger } from 'reka-ui';
import { ref, useTemplateRef, type Component } from 'vue';

const { tooltip = undefined } = defineProps<{
  icon: Component;
  label: string;
  tooltip?: string;
  small?: boolean;
}>();

// The tooltip lives inside the button, so that the button itself is free to anchor a menu or a popover.
const hinting = ref(false);
const button = useTemplateRef('button');
const hintOnKeyboardFocus = (event: KeyboardEvent): boolean => (hinting.value = event.key === 'Tab');
</script>

<template>
  <button
    ref="button"
    type="button"
    class="icon-button"
    :class="{ small }"
    :aria-label="label"
    @keyup="hintOnKeyboardFocus"
    @blur="hinting = false"
  >
    <TooltipRoot v-model:open="hinting">
      <TooltipTrigger as="span" class="face" :reference="button ?? undefined">
        <component :is="icon" :size="small ? 14 : 16" aria-hidden="true" />
      </TooltipTrigger>
      <TooltipPortal>
        <TooltipContent class="tooltip" side="bottom" :side-offset="6" :collision-padding="8">{{
          tooltip ?? label
        }}</TooltipContent>
      </TooltipPortal>
    </TooltipRoot>
  </button>
</template>

<style scoped>
.icon-button {
  display: inline-grid;
  flex: none;
  width: var(--control);
  height: var(--control);
  border-radius: var(--radius);
  color: var(--text-2);
  transition: background-color var(--quick);
}
.face {
  display: grid;
  place-items: center;
}
.small {
  width: var(--control-sm);
  height: var(--control-sm);
}
.icon-button:is(:enabled:hover, [aria-expanded='true']) {
  background: var(--hover);
  color: var(--text);
}
.icon-button:disabled {
  opacity: 0.35;
}
</style>
