import { defineStore } from 'pinia';
import { ref } from 'vue';

export type ScreenId = 'data' | 'models' | 'compare' | 'tables' | 'report' | 'simulate';

export const useNavigation = defineStore('navigation', () => {
  const screen = ref<ScreenId>('data');
  /** May name a model that was deleted or undone since. */
  const modelId = ref<string | null>(null);
  /** Likewise for the table in the editor. */
  const tableId = ref<string | null>(null);
  /** The result tab that is wanted. A model that lacks it shows its first. */
  const resultTab = ref('estimates');
  /** The experiment on the Simulate screen, once one has been picked. */
  const experiment = ref<string | null>(null);
  /** Named as the command that opens it. */
  const overlay = ref<'palette' | 'shortcuts' | null>(null);

  function showModel(id: string, tab = resultTab.value): void {
    resultTab.value = tab;
    modelId.value = id;
    screen.value = 'models';
  }

  return { screen, modelId, tableId, resultTab, experiment, overlay, showModel };
});
