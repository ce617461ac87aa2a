<script setup lang="ts">
import { FUNCTION_HELP } from '@compute/data/expression/functions';
import ExpressionInput from '@renderer/components/ExpressionInput.vue';
import FormField from '@renderer/components/FormField.vue';
import type { ProjectModel } from '@shared/project';
import { changeModels } from '../actions';
import { formulaProblem } from './parsedModel';
import { useTypedText } from './typedText';

const FUNCTIONS = [
  { name: 'factor', signature: 'factor(x, ref = level)', help: 'A dummy for each level but the reference' },
  { name: 'poly', signature: 'poly(x, degree)', help: 'Raw powers from 1 to the degree' },
  ...FUNCTION_HELP,
];

const { model, names } = defineProps<{ model: ProjectModel; names: string[] }>();
const { text, problem, type, commit } = useTypedText({
  saved: () => model.formula,
  check: (formula) => formulaProblem(formula, names),
  save: (formula) => changeModels('Edit the formula', [model.id], { formula }),
  context: () => names,
});
</script>

<template>
  <FormField label="Formula">
    <ExpressionInput
      :model-value="text"
      :error="problem"
      :functions="FUNCTIONS"
      placeholder="outcome ~ regressors | fixed effects"
      @update:model-value="type"
      @commit="commit"
    />
  </FormField>
</template>
