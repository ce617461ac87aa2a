<script setup lang="ts">
import HelpLink from './HelpLink.vue';
import { manual } from './pages';

/** Beside a page it is `compact`, and marks the `current` one. */
defineProps<{ compact?: boolean; current?: string }>();
</script>

<template>
  <div class="contents" :class="{ compact }">
    <section v-for="{ title, links } in manual.contents" :key="title">
      <h3 class="eyebrow">{{ title }}</h3>
      <ul>
        <li v-for="link in links" :key="link.address">
          <HelpLink
            class="manual-entry"
            :address="link.address"
            :aria-current="link.address === current ? 'page' : undefined"
          >
            <span class="title">{{ link.title }}</span>
            <span v-if="!compact && link.summary" class="help">{{ link.summary }}</span>
          </HelpLink>
        </li>
      </ul>
    </section>
  </div>
</template>

<style scoped>
.contents {
  columns: 280px;
  column-gap: var(--space-6);
}
section {
  padding-bottom: var(--space-4);
  break-inside: avoid;
}
h3 {
  margin-bottom: var(--space-1);
}
.compact a {
  padding-block: var(--space-1);
}
.compact .title {
  font-weight: 400;
}
a[aria-current] {
  background: var(--accent-soft);
  color: var(--accent);
}
</style>
