<script setup lang="ts">
import { CircleHelp, Search } from '@lucide/vue';
import { shortcutOf, withShortcut } from '@renderer/commands/keys';
import { runCommand } from '@renderer/commands/run';
import IconButton from '@renderer/components/IconButton.vue';
import { useHelp } from '@renderer/stores/help';
import ThemeMenu from './ThemeMenu.vue';

const help = useHelp();
</script>

<template>
  <div class="window-tools">
    <button
      type="button"
      class="commands row help"
      aria-label="Commands"
      aria-haspopup="dialog"
      :title="withShortcut('palette')"
      @click="runCommand('palette')"
    >
      <Search :size="14" aria-hidden="true" /><span>{{ shortcutOf('palette') }}</span>
    </button>
    <IconButton
      :icon="CircleHelp"
      label="Help"
      :tooltip="withShortcut('help')"
      :aria-expanded="help.open"
      @click="help.open ? help.close() : runCommand('help')"
    />
    <ThemeMenu />
  </div>
</template>

<style scoped>
.window-tools {
  display: flex;
  flex: none;
  align-items: center;
  gap: 2px;
}
.commands {
  gap: 6px;
  height: 26px;
  margin-right: var(--space-1);
  padding: 0 9px 0 var(--space-2);
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--canvas);
  transition: border-color var(--quick);
}
.commands:hover {
  border-color: var(--text-3);
  color: var(--text);
}
@media (width < 1200px) {
  .commands span {
    display: none;
  }
}
</style>
