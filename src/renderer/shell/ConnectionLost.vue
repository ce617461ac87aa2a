<script setup lang="ts">
import { KeyRound, Unplug } from '@lucide/vue';
import EmptyState from '@renderer/components/EmptyState.vue';
import ProblemNotice from '@renderer/components/ProblemNotice.vue';
import { useProject } from '@renderer/stores/project';

defineProps<{ unauthorised: boolean }>();
const project = useProject();
</script>

<template>
  <div class="lost" role="alert">
    <div class="card floating">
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
        text="This window keeps trying to reconnect. If Clusterwise has stopped, start it again and use the window or address that it gives you."
      />
      <p v-if="project.saved && !project.saved.fault" class="back">
        Every saved edit is in
        <template v-if="project.saved.path">
          <strong>{{ project.saved.path }}</strong>, under Recent projects.
        </template>
        <template v-else>
          the draft <strong>{{ project.saved.name }}</strong>, under Recent projects.
        </template>
      </p>
      <ProblemNotice
        v-if="project.unconfirmed"
        class="last"
        :problem="{
          message: `“${project.unconfirmed}” may not have been saved. Check it when you are back.`,
        }"
      />
    </div>
  </div>
</template>

<style scoped>
.lost {
  position: fixed;
  z-index: 80;
  inset: 0;
  display: grid;
  place-items: center;
  background: color-mix(in srgb, var(--canvas) 80%, transparent);
  backdrop-filter: blur(4px);
}
.card {
  display: grid;
  width: 480px;
}
.back {
  padding: var(--space-4);
  border-top: 1px solid var(--line);
  color: var(--text-2);
  text-align: center;
  overflow-wrap: anywhere;
}
strong {
  color: var(--text);
  font-weight: 500;
}
.last {
  margin: 0 var(--space-4) var(--space-4);
}
</style>
