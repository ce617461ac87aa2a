<script setup lang="ts">
import { computed } from 'vue';
import { decimalsIn } from './figures';

/** Set flush right, figures that are padded to the same `decimals` align on their points. */
const { text, decimals } = defineProps<{ text: string; decimals: number }>();
const padding = computed(() => {
  const own = decimalsIn(text);
  return own < decimals ? (own === 0 ? '.' : '') + '0'.repeat(decimals - own) : '';
});
</script>

<template>
  <span :data-padding="padding">{{ text }}</span>
</template>

<style scoped>
span::after {
  content: attr(data-padding);
  visibility: hidden;
}
</style>
