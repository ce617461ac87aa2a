import { defineStore } from 'pinia';
import { ref } from 'vue';

export type ScreenId = 'data' | 'models' | 'compare' | 'tables';

export const useNavigation = defineStore('navigation', () => {
  const screen = ref<ScreenId>('data');
  /** May name a model that was deleted or undone since. */
  const modelId = ref<string | null>(null);

  function showModel(id: string): void {
    modelId.value = id;
    screen.value = 'models';
  }

  return { screen, modelId, showModel };
});
