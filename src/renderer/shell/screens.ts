import { BookText, ChartScatter, Dices, FileText, Scale, Table2 } from '@lucide/vue';
import CompareScreen from '@renderer/compare/CompareScreen.vue';
import DataScreen from '@renderer/data/DataScreen.vue';
import ModelsScreen from '@renderer/models/ModelsScreen.vue';
import ReportScreen from '@renderer/report/ReportScreen.vue';
import SimulateScreen from '@renderer/simulate/SimulateScreen.vue';
import type { ScreenId } from '@renderer/stores/navigation';
import TablesScreen from '@renderer/tables/TablesScreen.vue';
import type { Component } from 'vue';

export interface Screen {
  label: string;
  icon: Component;
  component: Component;
}

/** The screens of an open project, in the order of the navigation. */
export const SCREENS: Record<ScreenId, Screen> = {
  data: { label: 'Data', icon: Table2, component: DataScreen },
  models: { label: 'Models', icon: ChartScatter, component: ModelsScreen },
  compare: { label: 'Compare', icon: Scale, component: CompareScreen },
  tables: { label: 'Tables', icon: FileText, component: TablesScreen },
  report: { label: 'Report', icon: BookText, component: ReportScreen },
  simulate: { label: 'Simulate', icon: Dices, component: SimulateScreen },
};

export const SCREEN_IDS = Object.keys(SCREENS) as ScreenId[];
