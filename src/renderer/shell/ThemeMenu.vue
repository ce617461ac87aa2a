<script setup lang="ts">
import { Monitor, Moon, Sun } from '@lucide/vue';
import AppMenu from '@renderer/components/AppMenu.vue';
import IconButton from '@renderer/components/IconButton.vue';
import { useTheme } from '@renderer/stores/theme';
import { computed } from 'vue';

const THEMES = [
  { choice: 'light', label: 'Light', icon: Sun },
  { choice: 'dark', label: 'Dark', icon: Moon },
  { choice: 'system', label: 'System', icon: Monitor },
] as const;

const theme = useTheme();
const items = computed(() =>
  THEMES.map(({ choice, label, icon }) => ({
    label,
    icon,
    checked: theme.choice === choice,
    run: () => (theme.choice = choice),
  })),
);
</script>

<template>
  <AppMenu :items align="end"><IconButton :icon="theme.dark ? Moon : Sun" label="Theme" /></AppMenu>
</template>
