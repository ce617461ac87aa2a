<script setup lang="ts">
import { Plus, Trash2 } from '@lucide/vue';
import AppButton from '@renderer/components/AppButton.vue';
import AppSwitch from '@renderer/components/AppSwitch.vue';
import IconButton from '@renderer/components/IconButton.vue';
import TextInput from '@renderer/components/TextInput.vue';
import { useProject } from '@renderer/stores/project';
import { MAX_PANELS, panelLetter, type TableSpec } from '@shared/table';
import { computed } from 'vue';
import { changeTable } from './actions';
import OptionGroup from './OptionGroup.vue';
import PanelColumns from './PanelColumns.vue';

const { spec } = defineProps<{ spec: TableSpec }>();
const project = useProject();

const all = computed(() => project.document.models.map(({ id }) => id));
const panels = computed(() => spec.panels ?? [{ label: '', models: spec.models ?? all.value }]);

/** A lone panel is a plain table, and one that has every model in order takes in those made later. */
function setPanels(label: string, next: typeof panels.value): void {
  const [{ models }] = next;
  changeTable(
    spec,
    label,
    next.length > 1
      ? { panels: next, models: undefined }
      : { panels: undefined, models: models.join() === all.value.join() ? undefined : models },
  );
}

function changePanel(index: number, label: string, changes: Partial<(typeof panels.value)[number]>): void {
  setPanels(label, panels.value.with(index, { ...panels.value[index], ...changes }));
}

/** A new panel starts with the models that no other shows. */
function addPanel(): void {
  const models = all.value.filter((id) => !panels.value.some((panel) => panel.models.includes(id)));
  setPanels('Add a panel', [...panels.value, { label: '', models }]);
}
</script>

<template>
  <OptionGroup
    v-for="(panel, index) in panels"
    :key="index"
    :title="spec.panels ? `Panel ${panelLetter(index)}` : 'Models'"
  >
    <template v-if="panels.length > 1" #action>
      <IconButton
        :icon="Trash2"
        :label="`Remove panel ${panelLetter(index)}`"
        small
        @click="setPanels('Remove a panel', panels.toSpliced(index, 1))"
      />
    </template>
    <TextInput
      v-if="spec.panels"
      lazy
      placeholder="What the panel shows"
      :aria-label="`Name of panel ${panelLetter(index)}`"
      :model-value="panel.label"
      @update:model-value="changePanel(index, 'Rename a panel', { label: $event })"
    />
    <PanelColumns
      :spec
      :chosen="panel.models"
      @change="changePanel(index, 'Change the table’s columns', { models: $event })"
    />
    <div v-if="index === panels.length - 1">
      <AppButton small :icon="Plus" :disabled="panels.length >= MAX_PANELS" @click="addPanel"
        >Add a panel</AppButton
      >
    </div>
  </OptionGroup>
  <OptionGroup title="Header">
    <p class="help">A heading stands over its model’s column. Neighbours with the same one share it.</p>
    <AppSwitch
      :model-value="spec.outcomes ?? true"
      @update:model-value="changeTable(spec, 'Change the header', { outcomes: $event })"
      >Name the outcomes</AppSwitch
    >
    <AppSwitch
      v-if="!spec.panels"
      :model-value="spec.numbered ?? false"
      @update:model-value="changeTable(spec, 'Change the header', { numbered: $event })"
      >Number the columns</AppSwitch
    >
  </OptionGroup>
</template>
