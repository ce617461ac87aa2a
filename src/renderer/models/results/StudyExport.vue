<script setup lang="ts" generic="Kind extends StudyKind">
import { Download } from '@lucide/vue';
import { call } from '@renderer/api/client';
import AppButton from '@renderer/components/AppButton.vue';
import AppMenu from '@renderer/components/AppMenu.vue';
import { chooseFile } from '@renderer/stores/files';
import { useProject } from '@renderer/stores/project';
import { useToasts } from '@renderer/stores/toasts';
import type { ProjectModel } from '@shared/project';
import type { StudyKind, StudyOptions } from '@shared/studies/index';
import { TABLE_FORMAT_NAMES, TABLE_FORMATS, type TableFormat } from '@shared/table';

/** Null options disable the menu. */
const { model, kind, options } = defineProps<{
  model: ProjectModel;
  kind: Kind;
  options: StudyOptions[Kind] | null;
}>();
const project = useProject();
const toasts = useToasts();

async function exportAs(format: TableFormat): Promise<void> {
  const path = await chooseFile({
    mode: 'save',
    title: `Export as ${TABLE_FORMAT_NAMES[format]}`,
    extensions: [format],
    defaultName: `${project.saved?.name}-${kind}.${format}`,
  });
  if (!path) return;
  await project.settled();
  const written = await call('studies/export', { id: model.id, kind, options, format, path });
  toasts.succeed(`Exported to ${written.path}`);
}

const items = TABLE_FORMATS.map((format) => ({
  label: `${TABLE_FORMAT_NAMES[format]}…`,
  hint: `.${format}`,
  run: () => exportAs(format).catch(toasts.fail),
}));
</script>

<template>
  <AppMenu :items align="end">
    <AppButton small :icon="Download" :disabled="!options">Export</AppButton>
  </AppMenu>
</template>
