<script setup lang="ts">
import { Download } from '@lucide/vue';
import AppButton from '@renderer/components/AppButton.vue';
import AppMenu from '@renderer/components/AppMenu.vue';
import { chooseFile } from '@renderer/stores/files';
import { useProject } from '@renderer/stores/project';
import { useToasts } from '@renderer/stores/toasts';
import { TABLE_FORMAT_NAMES, TABLE_FORMATS, type TableFormat } from '@shared/table';

/** Asks for a format and a file, for a table that is not one of the project's own. */
const { name, write } = defineProps<{
  /** The file's suggested name, without its extension. */
  name: string;
  write: (format: TableFormat, path: string) => Promise<{ path: string }>;
  disabled: boolean;
}>();
const project = useProject();
const toasts = useToasts();

async function exportAs(format: TableFormat): Promise<void> {
  const path = await chooseFile({
    mode: 'save',
    title: `Export as ${TABLE_FORMAT_NAMES[format]}`,
    extensions: [format],
    defaultName: `${name}.${format}`,
  });
  if (!path) return;
  await project.settled();
  toasts.succeed(`Exported to ${(await write(format, path)).path}`);
}

const items = TABLE_FORMATS.map((format) => ({
  label: `${TABLE_FORMAT_NAMES[format]}…`,
  hint: `.${format}`,
  run: () => exportAs(format).catch(toasts.fail),
}));
</script>

<template>
  <AppMenu :items align="end">
    <AppButton small :icon="Download" :disabled>Export</AppButton>
  </AppMenu>
</template>
