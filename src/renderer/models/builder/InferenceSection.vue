<script setup lang="ts">
import AppSelect from '@renderer/components/AppSelect.vue';
import FormField from '@renderer/components/FormField.vue';
import LearnMore from '@renderer/help/LearnMore.vue';
import { useData } from '@renderer/stores/data';
import { seKindOf, type SeKind } from '@shared/analysis';
import { GROUPED_SE_METHODS, SE_METHODS } from '@shared/methods';
import type { ProjectModel } from '@shared/project';
import { computed } from 'vue';
import { changeModels } from '../actions';
import { ESTIMATOR_CHOICES } from './estimators';
import LevelField from './LevelField.vue';
import { isTwoStage, parseModel } from './parsed-model';
import { suitableKinds } from './se-choices';

const { model } = defineProps<{ model: ProjectModel }>();
const data = useData();

/** Choosing the default stores nothing, so that it goes on following the cluster variables. */
const kind = computed<SeKind>({
  get: () => seKindOf(model),
  set: (se) =>
    changeModels('Change the standard errors', [model.id], { se: se === usualKind.value ? undefined : se }),
});
const usualKind = computed(() => seKindOf({ ...model, se: undefined }));
const method = computed(() => ({
  ...SE_METHODS[kind.value],
  ...(model.estimator === 'grouped' && GROUPED_SE_METHODS[kind.value]),
}));
const kinds = computed(() => {
  const parsed = parseModel(model, [...data.byName.keys()]);
  const suitable = suitableKinds(model.cluster?.length ?? 0, !!parsed && isTwoStage(parsed)).filter((each) =>
    ESTIMATOR_CHOICES[model.estimator ?? 'ols'].seKinds.includes(each),
  );
  // A kind that no longer suits stays in view, since the model still asks for it.
  return [...new Set([...suitable, kind.value])].map((value) => ({
    value,
    label: SE_METHODS[value].name,
    disabled: !suitable.includes(value),
  }));
});
</script>

<template>
  <div class="inference">
    <FormField label="Standard errors"><AppSelect v-model="kind" :options="kinds" /></FormField>
    <LevelField :model />
    <p class="help">
      {{ method.help }} <cite>{{ method.reference }}.</cite>
      <LearnMore topic="standard-errors" about="standard errors" />
    </p>
  </div>
</template>

<style scoped>
.inference {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 80px;
  gap: 6px var(--space-2);
}
.help {
  grid-column: 1 / -1;
}
cite {
  display: block;
  margin-top: 2px;
  font-size: var(--text-xs);
  font-style: normal;
}
</style>
