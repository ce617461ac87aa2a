<script setup lang="ts">
import { LoaderCircle } from '@lucide/vue';
import LearnMore from '@renderer/help/LearnMore.vue';
import type { Topic } from '@renderer/help/topics';
import WaitingState from '@renderer/models/WaitingState.vue';

/** Options at the left, and at the right the page that they make. `blank` is true while there is no page to show. */
defineProps<{ topic: Topic; about: string; loading: boolean; blank: boolean }>();
</script>

<template>
  <div class="preview-screen">
    <slot name="options" />
    <section class="pane side" aria-labelledby="preview-title">
      <div class="pane-header">
        <h2 id="preview-title">Preview</h2>
        <p class="grow row help">
          <span v-if="loading" class="updating row"><LoaderCircle :size="13" class="spin" />Updating…</span>
        </p>
        <LearnMore class="more" :topic :about />
        <slot name="actions" />
      </div>
      <div class="pane-body desk stack" role="group" aria-label="Page" tabindex="0" :aria-busy="loading">
        <WaitingState
          v-if="loading && blank"
          title="Waiting for the figures"
          text="The page appears once everything on it is estimated."
        />
        <slot v-else />
      </div>
    </section>
  </div>
</template>

<style scoped>
.preview-screen {
  display: grid;
  grid-template: minmax(0, 1fr) / clamp(336px, 23cqw, 440px) minmax(0, 1fr);
}
.more {
  margin-right: var(--space-1);
}
.desk {
  padding: var(--space-5);
  outline-offset: -2px;
}
/* A quick update passes unseen. */
.updating {
  gap: 6px;
  animation: appear 0s 300ms backwards;
}
@keyframes appear {
  from {
    visibility: hidden;
  }
}
</style>
