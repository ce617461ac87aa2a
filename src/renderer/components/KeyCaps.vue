<script setup lang="ts">
import { keyCaps } from '@renderer/commands/keys';

/** `keys` is an accelerator, such as "CmdOrCtrl+K". */
defineProps<{ keys: string }>();
</script>

<template>
  <span class="caps"
    ><kbd v-for="cap in keyCaps(keys)" :key="cap">{{ cap }}</kbd></span
  >
</template>

<style scoped>
.caps {
  display: inline-flex;
  flex: none;
  gap: 3px;
}
kbd {
  min-width: 20px;
  padding: 0 5px;
  border: 1px solid var(--line-strong);
  border-radius: var(--radius-sm);
  background: var(--surface);
  color: var(--text-2);
  font: 500 var(--text-xs) / 18px var(--font-sans);
  text-align: center;
  white-space: nowrap;
}
</style>
