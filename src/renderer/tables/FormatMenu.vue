<script setup lang="ts">
import { Download } from '@lucide/vue';
import AppButton from '@renderer/components/AppButton.vue';
import AppMenu from '@renderer/components/AppMenu.vue';
import { exportFile } from '@renderer/files/export-file';
import { TABLE_FORMAT_NAMES, type TableFormat } from '@shared/table';
import { formatEntries } from './exporting';

/** Asks for a format and a file, for a table that is not one of the project's own. */
const { name, write } = defineProps<{
  /** The file's suggested name, without its extension. */
  name: string;
  write: (format: TableFormat, path: string) => Promise<{ path: string }>;
  disabled: boolean;
}>();

const items = formatEntries((format) =>
  exportFile({ name, extension: format, formatName: TABLE_FORMAT_NAMES[format] }, (path) =>
    write(format, path),
  ),
);
</script>

<template>
  <AppMenu :items align="end">
    <AppButton small :icon="Download" :disabled>Export</AppButton>
  </AppMenu>
</template>
