<script setup lang="ts">
import { ListOrdered } from '@lucide/vue';
import EmptyState from '@renderer/components/EmptyState.vue';
import ProblemNotice from '@renderer/components/ProblemNotice.vue';
import { crossValidates } from '@shared/model';
import type { ProjectModel } from '@contract/project';
import type { ModelResult } from '@shared/result';
import { SELECTION_CAVEAT, type SearchedModel, type SearchOptions } from '@compute/studies/search/outcome';
import { computed, ref } from 'vue';
import { addModel } from '../actions';
import StudyExport from '../results/StudyExport.vue';
import StudyFrame from '../results/StudyFrame.vue';
import { saveStudy, useStudy } from '../studies';
import SearchAverage from './SearchAverage.vue';
import SearchForm from './SearchForm.vue';
import SearchRanking from './SearchRanking.vue';

const { model } = defineProps<{ model: ProjectModel; result: ModelResult }>();

/** A search is saved once it has a candidate; until then its kind is only held here. */
const draft = ref<SearchOptions>({ candidates: [] });
const saved = computed(() => model.studies?.search ?? null);
const options = computed(() => saved.value ?? { ...draft.value, candidates: [] });
const {
  value: search,
  problem,
  loading,
  cancel,
  retry,
} = useStudy(
  () => model,
  'search',
  () => saved.value,
);

function change(changes: Partial<SearchOptions>): void {
  const next = (draft.value = { ...options.value, ...changes });
  const wanted = next.candidates.length > 0 ? next : undefined;
  if (wanted || saved.value) saveStudy(model.id, 'search', wanted, 'Change the search');
}

function adopt({ formula }: SearchedModel): void {
  addModel({
    ...model,
    formula,
    sample: search.value?.sample ?? undefined,
    crossValidate: crossValidates(model) ? model.crossValidate : true,
    studies: undefined,
  });
}
</script>

<template>
  <div class="stack">
    <SearchForm :model :options @change="change" />
    <StudyFrame v-if="saved" :value="search" :problem :loading :cancel :retry>
      <template v-if="search">
        <SearchRanking :search :stale="loading" @adopt="adopt">
          <StudyExport :model kind="search" :options="saved" />
        </SearchRanking>
        <ProblemNotice :problem="{ message: SELECTION_CAVEAT }" tone="info" />
        <SearchAverage v-if="search.average && search.models.length > 1" :search :average="search.average" />
      </template>
    </StudyFrame>
    <EmptyState
      v-else
      :icon="ListOrdered"
      title="Which terms help to predict?"
      text="Add candidates. Models with and without them are ranked by how well they predict clusters that were left out."
    />
  </div>
</template>
