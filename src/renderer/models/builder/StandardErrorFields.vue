<script setup lang="ts">
import { Info } from '@lucide/vue';
import AppPopover from '@renderer/components/AppPopover.vue';
import AppSelect from '@renderer/components/AppSelect.vue';
import type { Choice } from '@renderer/components/choices';
import FormField from '@renderer/components/FormField.vue';
import IconButton from '@renderer/components/IconButton.vue';
import LearnMore from '@renderer/help/LearnMore.vue';
import type { SeKind } from '@shared/se-kinds';
import type { ProjectModel } from '@contract/project';
import { computed } from 'vue';
import { changeModels } from '../actions';
import LevelField from './LevelField.vue';

/** The slot explains the chosen kind. */
const { model, usual } = defineProps<{ model: ProjectModel; kinds: Choice<SeKind>[]; usual: SeKind }>();

/** Choosing the usual kind stores nothing, so that it goes on following the cluster variables. */
const kind = computed<SeKind>({
  get: () => model.se ?? usual,
  set: (se) => changeModels('Change the standard errors', [model.id], { se: se === usual ? undefined : se }),
});
</script>

<template>
  <div class="fields">
    <FormField label="Standard errors">
      <template #aside>
        <AppPopover label="About these standard errors" align="end">
          <template #trigger>
            <IconButton class="about" small :icon="Info" label="About these standard errors" />
          </template>
          <p class="help"><slot /></p>
        </AppPopover>
        <LearnMore topic="standard-errors" about="standard errors" />
      </template>
      <AppSelect v-model="kind" :options="kinds" />
    </FormField>
    <LevelField :model />
  </div>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 80px;
  align-items: end;
  gap: var(--space-3);
}
.fields :deep(.about) {
  margin: -4px;
}
</style>
