<script setup lang="ts">
import { call } from '@renderer/api/client';
import AppButton from '@renderer/components/AppButton.vue';
import ExpressionInput from '@renderer/components/ExpressionInput.vue';
import FormField from '@renderer/components/FormField.vue';
import { useData } from '@renderer/stores/data';
import { toProblem, type Problem } from '@shared/errors';
import type { ProjectModel } from '@shared/project';
import { changeModels } from '../actions';
import ConditionPopover from './ConditionPopover.vue';
import { withCondition } from './conditions';
import { useTypedText } from './typed-text';

const { model } = defineProps<{ model: ProjectModel }>();
const data = useData();

async function check(expression: string): Promise<Problem | null> {
  if (!expression.trim()) return null;
  try {
    const answer = await call('data/check-expression', { expression });
    return answer.ok ? null : answer.error;
  } catch (error) {
    return toProblem(error);
  }
}

function save(sample: string): void {
  changeModels('Change the sample', [model.id], { sample: sample || undefined });
}

const { text, problem, type, commit } = useTypedText({
  saved: () => model.sample ?? '',
  check,
  save,
  context: () => data.state?.version,
});
</script>

<template>
  <FormField label="Sample">
    <template #aside>
      <AppButton v-if="model.sample" small variant="link" @click="save('')">Use all rows</AppButton>
      <ConditionPopover @add="save(withCondition(model.sample, $event))">
        <AppButton small variant="link">Add condition…</AppButton>
      </ConditionPopover>
    </template>
    <ExpressionInput
      :model-value="text"
      :error="problem"
      placeholder="All rows"
      @update:model-value="type"
      @commit="commit"
    />
  </FormField>
</template>
