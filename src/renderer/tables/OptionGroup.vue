<script setup lang="ts">
defineProps<{ title: string }>();
</script>

<template>
  <section class="group" :aria-label="title">
    <div class="row">
      <h3 class="eyebrow grow">{{ title }}</h3>
      <slot name="action" />
    </div>
    <slot />
  </section>
</template>

<style scoped>
.group {
  display: flex;
  flex-direction: column;
  gap: 6px;
}
.group + .group {
  margin-top: var(--space-4);
  padding-top: var(--space-3);
  border-top: 1px solid var(--line);
}
</style>
