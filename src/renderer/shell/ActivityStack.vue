<script setup lang="ts">
import { CircleAlert, CircleCheck, X } from '@lucide/vue';
import { call } from '@renderer/api/client';
import AppButton from '@renderer/components/AppButton.vue';
import IconButton from '@renderer/components/IconButton.vue';
import ProgressBar from '@renderer/components/ProgressBar.vue';
import { useApp } from '@renderer/stores/app';
import { useToasts } from '@renderer/stores/toasts';

const app = useApp();
const messages = useToasts();
</script>

<template>
  <section class="activity" aria-label="Activity" aria-live="polite">
    <div
      v-for="toast in messages.toasts"
      :key="toast.id"
      class="floating card"
      :role="toast.tone === 'error' ? 'alert' : 'status'"
    >
      <component
        :is="toast.tone === 'error' ? CircleAlert : CircleCheck"
        :size="16"
        class="icon"
        :class="toast.tone"
      />
      <p class="grow">{{ toast.message }}</p>
      <IconButton :icon="X" label="Dismiss" small @click="messages.dismiss(toast.id)" />
    </div>
    <div v-for="[id, progress] in app.jobs" :key="id" class="floating card job">
      <div class="grow">
        <p class="truncate">{{ progress.stage }}</p>
        <ProgressBar :fraction="progress.fraction" :label="progress.stage" />
      </div>
      <AppButton small @click="call('app/cancel', { id })">Cancel</AppButton>
    </div>
  </section>
</template>

<style scoped>
.activity {
  position: fixed;
  z-index: 60;
  right: calc(var(--help-width) + var(--space-4));
  bottom: var(--space-4);
  display: grid;
  grid-template-columns: 380px;
  gap: var(--space-2);
  pointer-events: auto;
}
.card {
  display: flex;
  gap: 10px;
  padding: 10px 10px 10px 14px;
  animation: rise 160ms ease-out;
}
/* A job that ends in a moment is never seen. */
.job {
  align-items: center;
  gap: var(--space-4);
  animation: rise 160ms 250ms ease-out backwards;
}
p {
  padding: 3px 0;
  overflow-wrap: anywhere;
}
.icon {
  margin-top: var(--space-1);
}
.error {
  color: var(--danger);
}
.success {
  color: var(--success);
}
@keyframes rise {
  from {
    opacity: 0;
    translate: 0 6px;
  }
}
</style>
