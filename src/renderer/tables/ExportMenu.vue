<script setup lang="ts">
import { ChevronDown, ClipboardCopy, Download, RefreshCw } from '@lucide/vue';
import { call } from '@renderer/api/client';
import AppButton from '@renderer/components/AppButton.vue';
import AppMenu from '@renderer/components/AppMenu.vue';
import type { MenuEntry } from '@renderer/components/choices';
import { useExports, useExportStates } from '@renderer/stores/exports';
import { chooseFile } from '@renderer/stores/files';
import { useProject } from '@renderer/stores/project';
import { useToasts } from '@renderer/stores/toasts';
import { TABLE_FORMAT_NAMES, TABLE_FORMATS, type TableFormat, type TableSpec } from '@shared/table';
import type { PageOptions } from '@shared/table-page';
import { computed } from 'vue';
import { changeTable } from './actions';

const { spec } = defineProps<{ spec: TableSpec; disabled?: boolean }>();
const project = useProject();
const toasts = useToasts();
const exported = useExports();
const { value: files } = useExportStates();
const outOfDate = computed(() => files.value?.filter(({ status }) => status !== 'current').length);

async function exportAs(format: TableFormat): Promise<void> {
  const place = project.document.tables.findIndex(({ id }) => id === spec.id);
  const path = await chooseFile({
    mode: 'save',
    title: `Export as ${TABLE_FORMAT_NAMES[format]}`,
    extensions: [format],
    defaultName: `${project.saved?.name}${place > 0 ? `-${place + 1}` : ''}.${format}`,
  });
  if (!path) return;
  await project.settled();
  toasts.succeed(`Exported to ${(await call('tables/export', { id: spec.id, format, path })).path}`);
  exported.changes++;
}

async function copy(): Promise<void> {
  // The clipboard takes promises, so a slow model does not outlast the click's permission.
  const contents = project.settled().then(() => call('tables/clipboard', { id: spec.id }));
  const blob = async (key: 'html' | 'text', type: string) => new Blob([(await contents)[key]], { type });
  const item = new ClipboardItem({
    'text/html': blob('html', 'text/html'),
    'text/plain': blob('text', 'text/plain'),
  });
  await Promise.all([contents, navigator.clipboard.write([item])]);
  toasts.succeed('Copied. Paste it into Word or Excel.');
}

function pageOption<Key extends keyof PageOptions>(
  label: string,
  key: Key,
  value: PageOptions[Key],
): MenuEntry {
  const checked = spec.page?.[key] === value;
  const run = () =>
    changeTable(spec, 'Change the table’s page', {
      page: { ...spec.page, [key]: checked ? undefined : value },
    });
  return { label, checked, run };
}

const items = computed((): MenuEntry[] => [
  ...TABLE_FORMATS.map((format) => ({
    label: `${TABLE_FORMAT_NAMES[format]}…`,
    hint: `.${format}`,
    run: () => exportAs(format).catch(toasts.fail),
  })),
  'separator',
  pageOption('Landscape page', 'landscape', true),
  pageOption('LaTeX: break across pages', 'long', true),
  pageOption('LaTeX: fragment only', 'latex', 'fragment'),
  pageOption('LaTeX: full document only', 'latex', 'document'),
]);
</script>

<template>
  <AppButton v-if="files?.length" small :icon="RefreshCw" @click="exported.reviewing = true">
    {{ outOfDate ? `${outOfDate} out of date` : 'Exports up to date' }}
  </AppButton>
  <AppButton small :icon="ClipboardCopy" :disabled @click="copy().catch(toasts.fail)">Copy</AppButton>
  <AppMenu :items align="end">
    <AppButton variant="primary" small :icon="Download" :disabled>Export<ChevronDown :size="13" /></AppButton>
  </AppMenu>
</template>
