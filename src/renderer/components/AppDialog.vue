<script setup lang="ts">
import { X } from '@lucide/vue';
import {
  DialogContent,
  DialogDescription,
  DialogOverlay,
  DialogPortal,
  DialogRoot,
  DialogTitle,
} from 'reka-ui';
import IconButton from './IconButton.vue';

/** Open for as long as it is rendered: show it with `v-if`. */
const { description = undefined, width = 440 } = defineProps<{
  title: string;
  description?: string;
  width?: number;
}>();
const emit = defineEmits<{ close: [] }>();

function focusMarked(event: Event): void {
  const marked = (event.target as HTMLElement).querySelector<HTMLElement>('[data-autofocus]');
  if (!marked) return;
  event.preventDefault();
  marked.focus();
}
</script>

<template>
  <DialogRoot open @update:open="emit('close')">
    <DialogPortal>
      <DialogOverlay class="scrim" />
      <DialogContent
        class="floating dialog"
        :style="{ width: `${width}px` }"
        @open-auto-focus="focusMarked"
        @interact-outside.prevent
      >
        <DialogTitle class="title">{{ title }}</DialogTitle>
        <DialogDescription class="description">{{ description }}</DialogDescription>
        <div v-if="$slots.default" class="body"><slot /></div>
        <div v-if="$slots.footer" class="footer row"><slot name="footer" /></div>
        <IconButton class="close" :icon="X" label="Close" small @click="emit('close')" />
      </DialogContent>
    </DialogPortal>
  </DialogRoot>
</template>

<style scoped>
.title {
  padding: 18px 48px 0 20px;
  font-size: var(--text-lg);
  overflow-wrap: anywhere;
}
.description {
  padding: 2px 20px var(--space-3);
  color: var(--text-2);
  overflow-wrap: anywhere;
}
.body {
  min-height: 0;
  padding: var(--space-1) 20px 20px;
  overflow-y: auto;
}
.footer {
  justify-content: flex-end;
  padding: var(--space-3) 20px;
  border-top: 1px solid var(--line);
}
.close {
  position: absolute;
  top: var(--space-4);
  right: var(--space-4);
}
</style>
