<script setup lang="ts">
import { ArrowDown, ArrowUp } from '@lucide/vue';
import AppCheckbox from '@renderer/components/AppCheckbox.vue';
import IconButton from '@renderer/components/IconButton.vue';
import { useProject } from '@renderer/stores/project';
import { computed } from 'vue';

/** Model ids in column order. Undefined is every model, those made later included. */
const { chosen = undefined } = defineProps<{ chosen?: string[] }>();
const emit = defineEmits<{ change: [chosen: string[] | undefined] }>();
const project = useProject();

const all = computed(() => project.document.models.map(({ id }) => id));
const shown = computed(() => chosen?.filter((id) => all.value.includes(id)) ?? all.value);
const lines = computed(() => {
  const place = (id: string): number =>
    shown.value.includes(id) ? shown.value.indexOf(id) : all.value.length;
  return project.document.models.toSorted((a, b) => place(a.id) - place(b.id));
});

function choose(ids: string[]): void {
  emit('change', ids.join() === all.value.join() ? undefined : ids);
}

/** A model that comes back takes its place before the first that follows it in the project. */
function include(id: string): void {
  const next = shown.value.findIndex((other) => all.value.indexOf(other) > all.value.indexOf(id));
  choose(shown.value.toSpliced(next < 0 ? shown.value.length : next, 0, id));
}

function swap(from: number, to: number): void {
  choose(shown.value.with(from, shown.value[to]).with(to, shown.value[from]));
}
</script>

<template>
  <section aria-labelledby="columns-title">
    <h3 id="columns-title" class="eyebrow">Columns</h3>
    <ul>
      <li v-for="({ id, name, formula }, index) in lines" :key="id">
        <AppCheckbox
          class="grow"
          :model-value="index < shown.length"
          @update:model-value="$event ? include(id) : choose(shown.toSpliced(index, 1))"
        >
          <span class="name truncate">{{ name }}</span>
          <span class="grow truncate help" :title="formula" aria-hidden="true">{{ formula }}</span>
        </AppCheckbox>
        <span v-if="index < shown.length" class="moves">
          <IconButton
            :icon="ArrowUp"
            :label="`Move ${name} earlier`"
            small
            :disabled="index === 0"
            @click="swap(index, index - 1)"
          />
          <IconButton
            :icon="ArrowDown"
            :label="`Move ${name} later`"
            small
            :disabled="index === shown.length - 1"
            @click="swap(index, index + 1)"
          />
        </span>
      </li>
    </ul>
  </section>
</template>

<style scoped>
h3 {
  margin-bottom: 6px;
}
li {
  position: relative;
  display: flex;
  align-items: center;
  height: 26px;
}
.name {
  max-width: 75%;
  font-weight: 500;
}
.moves {
  position: absolute;
  right: 0;
  display: flex;
  background: var(--surface);
  opacity: 0;
}
li:is(:hover, :has(:focus-visible)) .moves {
  opacity: 1;
}
</style>
