<script setup lang="ts">
import { splitAtDecimal } from '@shared/numbers';
import { computed } from 'vue';

/** Set flush right, figures that leave room for the same `decimals` align on their points. */
const { text, decimals } = defineProps<{ text: string; decimals: number }>();
const parts = computed(() => splitAtDecimal(text));
/** A point and so many tabular digits. */
const width = computed(() => (decimals > 0 ? `${0.27 + 0.65 * decimals}em` : '0'));
</script>

<template>
  <span>{{ parts[0] }}<span class="fraction" :style="{ width }" v-text="parts[1]" /></span>
</template>

<style scoped>
.fraction {
  display: inline-block;
  text-align: left;
}
</style>
