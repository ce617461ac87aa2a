<script setup lang="ts">
import { ChevronDown, ClipboardCopy, Download, RefreshCw } from '@lucide/vue';
import { withShortcut } from '@renderer/commands/keys';
import { onRequest } from '@renderer/commands/requests';
import AppButton from '@renderer/components/AppButton.vue';
import AppMenu from '@renderer/components/AppMenu.vue';
import type { MenuEntry } from '@renderer/components/choices';
import { useExports, useExportStates } from '@renderer/stores/exports';
import { useToasts } from '@renderer/stores/toasts';
import type { TableSpec } from '@shared/table';
import type { PageOptions } from '@shared/table-page';
import { computed, ref } from 'vue';
import { changeTable } from './actions';
import { copyTable, exportTable, formatEntries } from './exporting';

const { spec } = defineProps<{ spec: TableSpec; disabled?: boolean }>();
const toasts = useToasts();
const exported = useExports();
const { value: files } = useExportStates();
const outOfDate = computed(() => files.value?.filter(({ status }) => status !== 'current').length);

const open = ref(false);
onRequest('open-export', () => (open.value = true));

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
  ...formatEntries((format) => exportTable(spec.id, format)),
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
  <AppButton small :icon="ClipboardCopy" :disabled @click="copyTable(spec.id).catch(toasts.fail)"
    >Copy</AppButton
  >
  <AppMenu v-model:open="open" :items align="end">
    <AppButton variant="primary" small :icon="Download" :title="withShortcut('export-table')" :disabled
      >Export<ChevronDown :size="13"
    /></AppButton>
  </AppMenu>
</template>
