<script setup lang="ts">
import { KeyRound, Unplug } from '@lucide/vue';
import EmptyState from '@renderer/components/EmptyState.vue';

defineProps<{ unauthorised: boolean }>();
</script>

<template>
  <div class="lost" role="alert">
    <EmptyState
      v-if="unauthorised"
      :icon="KeyRound"
      title="This window needs a new address"
      text="Each start of Clusterwise has its own key. Open the whole address that it printed in the terminal."
    />
    <EmptyState
      v-else
      :icon="Unplug"
      title="The connection to Clusterwise was lost"
      text="Every saved edit is safe. This window keeps trying to reconnect; if Clusterwise was stopped, start it again."
    />
  </div>
</template>

<style scoped>
.lost {
  position: fixed;
  z-index: 80;
  inset: 0;
  background: color-mix(in srgb, var(--canvas) 92%, transparent);
  backdrop-filter: blur(4px);
}
</style>
