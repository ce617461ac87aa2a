<script setup lang="ts">
import { summarisedTerms } from '@compute/tables/pooled-rows';
import AppCheckbox from '@renderer/components/AppCheckbox.vue';
import AppSwitch from '@renderer/components/AppSwitch.vue';
import FormField from '@renderer/components/FormField.vue';
import NumberInput from '@renderer/components/NumberInput.vue';
import TextInput from '@renderer/components/TextInput.vue';
import { useModelStates } from '@renderer/stores/models';
import { useProject } from '@renderer/stores/project';
import type { TableSpec } from '@shared/table';
import { computed, ref, watch } from 'vue';
import TableColumns from './TableColumns.vue';

const { spec } = defineProps<{ spec: TableSpec }>();
const project = useProject();
const states = useModelStates();

function change(label: string, changes: Partial<TableSpec>): void {
  void project.edit(label, ({ tables }) =>
    Object.assign(tables.find(({ id }) => id === spec.id) ?? {}, changes),
  );
}

const notes = ref('');
watch(
  () => spec.notes,
  (saved) => (notes.value = saved ?? ''),
  { immediate: true },
);

/** The formula terms of the table's models, each once. */
const terms = computed(() => {
  const ids = spec.models ?? project.document.models.map(({ id }) => id);
  const results = ids.flatMap((id) => states.lastResultOf(id) ?? []);
  const summarised = summarisedTerms(results);
  const listed = results
    .flatMap(({ coefficients }) => coefficients)
    .filter(({ term }) => !summarised.has(term));
  return [...new Set(listed.map(({ source }) => source))];
});

function collapse(term: string, collapsed: boolean): void {
  const others = spec.collapsed?.filter((other) => other !== term) ?? [];
  change(`${collapsed ? 'Collapse' : 'Show'} ${term}`, { collapsed: collapsed ? [...others, term] : others });
}
</script>

<template>
  <div class="options">
    <div class="stack">
      <FormField label="Title"
        ><TextInput
          :model-value="spec.title"
          lazy
          @update:model-value="change('Change the table’s title', { title: $event })"
      /></FormField>
      <FormField label="Notes">
        <template #default="{ field }">
          <textarea
            v-model="notes"
            v-bind="field"
            class="control"
            rows="2"
            placeholder="Added to the note on the method"
            @change="change('Change the table’s notes', { notes: notes || undefined })"
          />
        </template>
      </FormField>
    </div>

    <TableColumns :chosen="spec.models" @change="change('Change the table’s columns', { models: $event })" />

    <section class="group" aria-labelledby="format-title">
      <h3 id="format-title" class="eyebrow">Format</h3>
      <div class="row">
        <span class="grow" aria-hidden="true">Decimals</span>
        <NumberInput
          class="digits"
          label="Decimals"
          :model-value="spec.digits ?? 3"
          :min="0"
          :max="8"
          @update:model-value="change('Change the decimals', { digits: $event })"
        />
      </div>
      <AppSwitch
        :model-value="spec.stars ?? true"
        @update:model-value="change($event ? 'Show stars' : 'Hide stars', { stars: $event })"
        >Significance stars</AppSwitch
      >
      <AppSwitch
        :model-value="spec.labels ?? true"
        @update:model-value="change($event ? 'Use labels' : 'Use names', { labels: $event })"
        >Variable labels</AppSwitch
      >
    </section>

    <section v-if="terms.length" class="group" aria-labelledby="collapse-title">
      <h3 id="collapse-title" class="eyebrow">Show as a Yes/No row</h3>
      <p class="help">For controls whose coefficients the reader does not need.</p>
      <div>
        <AppCheckbox
          v-for="term in terms"
          :key="term"
          :model-value="spec.collapsed?.includes(term) ?? false"
          @update:model-value="collapse(term, $event)"
          ><code class="truncate">{{ term }}</code></AppCheckbox
        >
      </div>
    </section>
  </div>
</template>

<style scoped>
.options > * {
  padding: var(--space-4);
}
.options > * + * {
  border-top: 1px solid var(--line);
}
.group {
  display: flex;
  flex-direction: column;
  gap: 6px;
}
.digits {
  width: 96px;
}
</style>
