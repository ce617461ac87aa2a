<script setup lang="ts">
import { ArrowLeft } from '@lucide/vue';
import AppButton from '@renderer/components/AppButton.vue';
import WindowTools from '@renderer/shell/WindowTools.vue';
import { useHelp } from '@renderer/stores/help';
import { useNavigation } from '@renderer/stores/navigation';
import SimulateScreen from './SimulateScreen.vue';

const help = useHelp();
const navigation = useNavigation();
</script>

<template>
  <header class="pane-header top-bar">
    <AppButton small :icon="ArrowLeft" @click="navigation.screen = 'data'">Back</AppButton>
    <h1>Simulate</h1>
    <p class="help grow">With no project open, runs are kept only until you quit.</p>
    <WindowTools />
  </header>
  <main :inert="help.wide"><SimulateScreen /></main>
</template>

<style scoped>
.top-bar {
  gap: var(--space-3);
  background: var(--surface);
}
main {
  display: grid;
  grid-template-rows: minmax(0, 1fr);
  min-height: 0;
}
</style>
