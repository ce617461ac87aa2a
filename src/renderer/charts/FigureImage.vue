<script setup lang="ts">
import type { Figure } from '@shared/report';

defineProps<{ figure: Figure }>();
</script>

<template>
  <img
    :src="`data:image/svg+xml,${encodeURIComponent(figure.svg.toWellFormed())}`"
    :alt="figure.title || 'The figure'"
  />
</template>

<style scoped>
img {
  display: block;
  max-width: 100%;
  margin: auto;
}
</style>
