import { call } from '@renderer/api/client';
import { countInWords } from '@shared/wording';
import { until } from '@vueuse/core';
import { computed } from 'vue';
import { useApp } from './app';
import { useData } from './data';
import { chooseFile } from './files';
import { useToasts } from './toasts';

/** The attached tables as choices, and the import of another, whose name goes to `onImport`. */
export function useAttachedTables(onImport: (name: string) => void) {
  const app = useApp();
  const data = useData();
  const toasts = useToasts();

  const tables = computed(() => data.state?.tables ?? []);
  const tableNamed = (name?: string) => tables.value.find((table) => table.name === name);
  const options = computed(() =>
    tables.value.map(({ name, rows }) => ({ value: name, label: name, help: countInWords(rows, 'row') })),
  );

  async function importTable(): Promise<void> {
    try {
      const extensions = app.state?.extensions.data ?? [];
      const path = await chooseFile({ mode: 'open', title: 'Import a table', extensions });
      if (!path) return;
      const { name } = await call('data/attach', { path });
      // The answer can overtake the event that lists the new table.
      await until(() => tableNamed(name)).toBeTruthy();
      onImport(name);
    } catch (error) {
      toasts.fail(error);
    }
  }

  return { options, tableNamed, importTable };
}
