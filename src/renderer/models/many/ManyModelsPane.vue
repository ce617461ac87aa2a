<script setup lang="ts">
import { seNameAmong, withDefaultErrors } from '@compute/methods/framework/lookup';
import { printFixedEffect, printTerm } from '@compute/model/formula/print';
import type { ProjectModel } from '@contract/project';
import { Table2 } from '@lucide/vue';
import AppButton from '@renderer/components/AppButton.vue';
import AppSelect from '@renderer/components/AppSelect.vue';
import FormField from '@renderer/components/FormField.vue';
import ProblemNotice from '@renderer/components/ProblemNotice.vue';
import type { KnownData } from '@renderer/methods/framework/view';
import { useData } from '@renderer/stores/data';
import { useModelStates } from '@renderer/stores/models';
import { useNavigation } from '@renderer/stores/navigation';
import { addTable } from '@renderer/tables/actions';
import { seKindOf } from '@shared/model';
import { MODEL_SE_KINDS, type SeKind } from '@shared/se-kinds';
import { NEW_TABLE } from '@shared/table';
import { listInWords } from '@shared/wording';
import { computed, shallowRef } from 'vue';
import { editModels } from '../actions';
import { termKey, usualFactor } from '../builder/formula-edits';
import { parseModel } from '../builder/parsed-model';
import SampleSection from '../builder/SampleSection.vue';
import { suitableKinds } from '../builder/se-choices';
import { isPaused } from '../results/paused';
import * as joint from './changes';
import SharedTerms from './SharedTerms.vue';
import SharedVariable from './SharedVariable.vue';

const USUAL = { value: 'usual' as const, label: 'The usual kind', help: 'Follows each model’s clusters.' };

const { models } = defineProps<{ models: ProjectModel[] }>();
defineEmits<{ close: [] }>();
const data = useData();
const states = useModelStates();

function dataOf({ dataset }: ProjectModel): KnownData {
  const state = data.stateOf(dataset);
  return { columns: state?.variables ?? [], panel: state?.panel };
}

const formulas = computed(() =>
  models.map(
    (model) =>
      parseModel(
        model,
        dataOf(model).columns.map(({ name }) => name),
      )?.formula,
  ),
);
const factorOf = (name: string) => usualFactor(data.byName.get(name) ?? { name });

/** The host may put a model's keys in another order. */
const fingerprint = (all: ProjectModel[]): string =>
  JSON.stringify(
    all.map((model) => Object.fromEntries(Object.entries(model).sort(([a], [b]) => a.localeCompare(b)))),
  );

/** The notes on the last change hold until the models change again, as by Undo. */
const last = shallowRef<{ notes: string[]; models: string }>();
const notes = computed(() => (last.value?.models === fingerprint(models) ? last.value.notes : []));

function apply(change: joint.JointChange): void {
  const { edits, notes: found } = joint.planChange(change, models, dataOf);
  last.value = {
    notes: found,
    models: fingerprint(models.map((model) => ({ ...model, ...edits.get(model.id) }))),
  };
  editModels(change.label, edits);
}

/** Some faults show only once a model is estimated. Models with the same one share a notice. */
const failures = computed(() => {
  const failed = models.flatMap(({ id, name }) => {
    const state = states.stateOf(id);
    return state.status === 'failed' && !isPaused(state.error) ? { name, message: state.error.message } : [];
  });
  return [...Map.groupBy(failed, ({ message }) => message)].map(
    ([message, group]) => `${listInWords(group.map(({ name }) => name))} cannot be estimated. ${message}`,
  );
});

const kinds = computed(() => [...new Set(models.map((model) => seKindOf(withDefaultErrors(model))))]);
const offeredKinds = computed(() => {
  const suitable = [...kinds.value, ...models.flatMap(suitableKinds)];
  const offered = MODEL_SE_KINDS.filter((kind) => suitable.includes(kind));
  return [USUAL, ...offered.map((value) => ({ value, label: seNameAmong(models, value) }))];
});
const kind = computed<SeKind | 'usual' | undefined>({
  get: () => (kinds.value.length === 1 ? kinds.value[0] : undefined),
  set: (chosen) => apply(joint.setErrors(chosen === 'usual' ? undefined : chosen)),
});

function makeTable(): void {
  addTable({ ...NEW_TABLE, models: models.map(({ id }) => id) });
  useNavigation().screen = 'tables';
}
</script>

<template>
  <section class="pane" aria-label="Selected models">
    <header class="pane-header">
      <h2 class="grow truncate">{{ models.length }} models</h2>
      <AppButton small :icon="Table2" @click="makeTable">Make a table</AppButton>
      <AppButton small @click="$emit('close')">Done</AppButton>
    </header>
    <div class="pane-body settings">
      <p class="help names">A change here applies to {{ listInWords(models.map(({ name }) => name)) }}.</p>
      <SharedTerms
        class="regressors"
        title="Regressors"
        noun="a regressor"
        :lists="formulas.map((formula) => formula?.terms ?? [])"
        :key-of="termKey"
        :print="printTerm"
        @add="apply(joint.addRegressor(factorOf($event)))"
        @remove="apply(joint.removeRegressor($event))"
        @replace="(term, name) => apply(joint.replaceRegressor(term, factorOf(name)))"
      />
      <SharedTerms
        class="effects"
        title="Fixed effects"
        noun="a fixed effect"
        :lists="formulas.map((formula) => formula?.fixedEffects ?? [])"
        :key-of="joint.effectKey"
        :print="printFixedEffect"
        @add="apply(joint.addEffect($event))"
        @remove="apply(joint.replaceEffect($event))"
        @replace="(effect, name) => apply(joint.replaceEffect(effect, name))"
      />
      <div class="fields">
        <SharedVariable
          v-for="(label, place) in ['Cluster', 'Second cluster']"
          :key="label"
          :label
          :values="models.map(({ cluster }) => cluster?.[place])"
          @choose="apply(joint.setCluster(place ? 1 : 0, $event))"
        />
        <FormField label="Standard errors">
          <AppSelect
            v-model="kind"
            :options="offeredKinds"
            :placeholder="`Differs: ${kinds.map((each) => seNameAmong(models, each)).join(', ')}`"
          />
        </FormField>
        <SharedVariable
          label="Weights"
          :values="models.map(({ weights }) => weights)"
          @choose="apply(joint.setWeights($event))"
        />
        <SampleSection :key="models.map(({ id }) => id).join()" class="sample" :models />
      </div>
      <div class="stack notices" aria-live="polite">
        <ProblemNotice v-for="message in notes" :key="message" :problem="{ message }" />
        <ProblemNotice v-for="message in failures" :key="message" :problem="{ message }" tone="error" />
      </div>
    </div>
  </section>
</template>

<style scoped>
.settings {
  display: flex;
  flex-direction: column;
  gap: var(--space-3);
  padding: var(--space-3);
}
.settings > :not(.regressors) {
  flex: none;
}
.names {
  max-height: 4.5em;
  overflow: hidden;
  overflow-wrap: anywhere;
}
.effects {
  max-height: 124px;
}
.fields {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  align-items: end;
  gap: var(--space-3);
}
.sample {
  grid-column: 1 / -1;
}
.notices {
  gap: var(--space-2);
}
</style>
