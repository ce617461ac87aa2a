import { useLocalStorage, usePreferredDark } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed, watch, watchEffect } from 'vue';

export type ThemeChoice = 'light' | 'dark' | 'system';

const KEY = 'clusterwise.theme';
const YEAR_SECONDS = 365 * 24 * 60 * 60;

/** The browser host takes a new port at each start. Local storage does not follow it there, but a cookie does. */
function choiceInCookie(): ThemeChoice {
  const cookies = document.cookie.split('; ');
  return (['light', 'dark'] as const).find((choice) => cookies.includes(`${KEY}=${choice}`)) ?? 'system';
}

export const useTheme = defineStore('theme', () => {
  const choice = useLocalStorage<ThemeChoice>(KEY, choiceInCookie());
  const systemIsDark = usePreferredDark();
  const dark = computed(() => (choice.value === 'system' ? systemIsDark.value : choice.value === 'dark'));

  watchEffect(() => (document.documentElement.dataset.theme = dark.value ? 'dark' : 'light'), {
    flush: 'sync',
  });

  watch(choice, (chosen) => (document.cookie = `${KEY}=${chosen}; max-age=${YEAR_SECONDS}; samesite=strict`));

  return { choice, dark };
});
