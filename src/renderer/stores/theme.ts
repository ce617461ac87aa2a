import { useLocalStorage, usePreferredDark } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed, watchEffect } from 'vue';

export type ThemeChoice = 'light' | 'dark' | 'system';

export const useTheme = defineStore('theme', () => {
  const choice = useLocalStorage<ThemeChoice>('clusterwise.theme', 'system');
  const systemIsDark = usePreferredDark();
  const dark = computed(() => (choice.value === 'system' ? systemIsDark.value : choice.value === 'dark'));

  watchEffect(() => (document.documentElement.dataset.theme = dark.value ? 'dark' : 'light'), {
    flush: 'sync',
  });

  return { choice, dark };
});
