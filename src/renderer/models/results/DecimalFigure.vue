<script setup lang="ts">
import { decimalsIn } from '@shared/print-estimate';
import { computed } from 'vue';

/** Set flush right, figures that leave room for the same `decimals` align on their points. */
const { text, decimals } = defineProps<{ text: string; decimals: number }>();
const room = computed(
  () =>
    (decimals > 0 && !text.includes('.') ? '.' : '') + '0'.repeat(Math.max(0, decimals - decimalsIn(text))),
);
</script>

<template>
  <span :data-room="room">{{ text }}</span>
</template>

<style scoped>
/* The room is generated, so that the figure stays one word to a screen reader and to the clipboard. */
span::after {
  content: attr(data-room) / '';
  visibility: hidden;
}
</style>
