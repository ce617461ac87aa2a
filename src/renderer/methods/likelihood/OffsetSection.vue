<script setup lang="ts">
import { quoteName } from '@compute/data/expression/print';
import type { ProjectModel } from '@contract/project';
import AppButton from '@renderer/components/AppButton.vue';
import ExpressionInput from '@renderer/components/ExpressionInput.vue';
import FormField from '@renderer/components/FormField.vue';
import VariablePicker from '@renderer/components/VariablePicker.vue';
import { expressionProblem } from '@renderer/data/expression-problem';
import { changeModels } from '@renderer/models/actions';
import { useCheckedText } from '@renderer/models/builder/checked-text';
import { useData } from '@renderer/stores/data';

const { model } = defineProps<{ model: ProjectModel }>();
const data = useData();

const change = (offset: string): void =>
  changeModels('Change the offset', [model.id], { offset: offset || undefined });

const { text, problem, type, commit } = useCheckedText({
  saved: () => model.offset ?? '',
  check: expressionProblem,
  save: change,
  context: () => data.state?.version,
});
</script>

<template>
  <FormField label="Offset" data-signpost="Offset">
    <template #aside>
      <AppButton v-if="model.offset" small variant="link" @click="change('')">Clear</AppButton>
      <VariablePicker
        v-if="model.estimator === 'poisson'"
        :filter="(variable) => variable.type === 'number'"
        @pick="change(`log(${quoteName($event)})`)"
      >
        <AppButton
          small
          variant="link"
          title="The size at risk, such as a population. Its log becomes the offset."
          >Exposure…</AppButton
        >
      </VariablePicker>
    </template>
    <ExpressionInput
      :model-value="text"
      :error="problem"
      placeholder="None"
      @update:model-value="type"
      @commit="commit"
    />
  </FormField>
</template>
