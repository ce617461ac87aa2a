import { ChartScatter, FileText, Scale, Table2 } from '@lucide/vue';
import type { ScreenId } from '@renderer/stores/navigation';
import type { Component } from 'vue';

export interface Screen {
  label: string;
  icon: Component;
  component: Component;
}

const found = import.meta.glob<Component>('../*/*Screen.vue', { eager: true, import: 'default' });

/** The screens of an open project, in the order of the navigation. */
export const SCREENS: Record<ScreenId, Screen> = {
  data: { label: 'Data', icon: Table2, component: found['../data/DataScreen.vue'] },
  models: { label: 'Models', icon: ChartScatter, component: found['../models/ModelsScreen.vue'] },
  compare: { label: 'Compare', icon: Scale, component: found['../compare/CompareScreen.vue'] },
  tables: { label: 'Tables', icon: FileText, component: found['../tables/TablesScreen.vue'] },
};

export const SCREEN_IDS = Object.keys(SCREENS) as ScreenId[];
