<script setup lang="ts">
import { ArrowLeft } from '@lucide/vue';
import AppButton from '@renderer/components/AppButton.vue';
import ThemeMenu from '@renderer/shell/ThemeMenu.vue';
import { useNavigation } from '@renderer/stores/navigation';
import SimulateScreen from './SimulateScreen.vue';

const navigation = useNavigation();
</script>

<template>
  <header class="pane-header bar">
    <AppButton small :icon="ArrowLeft" @click="navigation.screen = 'data'">Back</AppButton>
    <h1>Simulate</h1>
    <p class="help grow">With no project open, runs are kept only until you quit.</p>
    <ThemeMenu />
  </header>
  <main><SimulateScreen /></main>
</template>

<style scoped>
.bar {
  gap: var(--space-3);
  background: var(--surface);
}
main {
  display: grid;
  flex: 1;
  grid-template-rows: minmax(0, 1fr);
  min-height: 0;
}
</style>
