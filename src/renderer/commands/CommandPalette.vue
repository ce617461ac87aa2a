<script setup lang="ts">
import { BookOpen, Search } from '@lucide/vue';
import KeyCaps from '@renderer/components/KeyCaps.vue';
import { useHelp } from '@renderer/stores/help';
import { useToasts } from '@renderer/stores/toasts';
import { countInWords } from '@shared/wording';
import {
  DialogContent,
  DialogDescription,
  DialogOverlay,
  DialogPortal,
  DialogRoot,
  DialogTitle,
  ListboxContent,
  ListboxFilter,
  ListboxGroup,
  ListboxGroupLabel,
  ListboxItem,
  ListboxRoot,
} from 'reka-ui';
import { computed, nextTick, ref, shallowRef, useId, useTemplateRef, watch } from 'vue';
import { manualEntries, paletteEntries, type Entry } from './entries';
import { bestMatches } from './fuzzy';

const PER_GROUP = 10;

const emit = defineEmits<{ close: [] }>();
const help = useHelp();
const toasts = useToasts();
const listId = useId();
const listbox = useTemplateRef<{ highlightFirstItem(): void }>('listbox');
const opener = document.activeElement as HTMLElement | null;

const query = ref('');
// Taken once, so that no line moves under the cursor when a model finishes.
const entries = shallowRef(paletteEntries());
import('@renderer/help/pages').then(
  ({ manual }) => (entries.value = [...entries.value, ...manualEntries(manual)]),
  toasts.fail,
);

const groups = computed((): [string, Entry[]][] => {
  const text = query.value.trim();
  if (!text)
    return [
      ...Map.groupBy(
        entries.value.filter(({ searchOnly }) => !searchOnly),
        ({ group }) => group,
      ),
    ];
  const fullText = {
    title: `Search the manual for “${text}”`,
    group: '',
    icon: BookOpen,
    run: () => help.search(text),
  };
  return [...bestMatches(text, entries.value, PER_GROUP), ['Full text', [fullText]]];
});
const shown = computed(() => groups.value.flatMap(([, found]) => found));

const highlightFirst = () => listbox.value?.highlightFirstItem();
// Getters only: a shallow ref among the sources would also fire this when the manual arrives, and move the cursor.
watch([() => listbox.value, () => shown.value[0]?.title], highlightFirst, { flush: 'post' });

/** The focus goes back first: a dialog that the command opens then returns it to the same place. */
async function choose(entry: Entry): Promise<void> {
  emit('close');
  await nextTick();
  opener?.focus();
  await Promise.resolve()
    .then(() => entry.run())
    .catch(toasts.fail);
}
</script>

<template>
  <DialogRoot open @update:open="emit('close')">
    <DialogPortal>
      <DialogOverlay class="scrim" />
      <DialogContent class="floating dialog palette">
        <DialogTitle class="visually-hidden">Command palette</DialogTitle>
        <DialogDescription class="visually-hidden">Type to search, then press Enter.</DialogDescription>
        <ListboxRoot ref="listbox" class="box" highlight-on-hover loop @leave="highlightFirst">
          <div class="search row">
            <Search :size="17" class="muted" aria-hidden="true" />
            <ListboxFilter
              v-model="query"
              class="grow"
              role="combobox"
              aria-label="Search commands"
              aria-expanded="true"
              aria-autocomplete="list"
              :aria-controls="listId"
              autocomplete="off"
              spellcheck="false"
              placeholder="Search commands, models, variables and help"
            />
          </div>
          <ListboxContent :id="listId" class="list" aria-label="Matches" @mousedown.prevent>
            <ListboxGroup v-for="[group, found] in groups" :key="group">
              <ListboxGroupLabel class="eyebrow">{{ group }}</ListboxGroupLabel>
              <ListboxItem
                v-for="(entry, index) in found"
                :key="`${index} ${entry.title} ${entry.detail}`"
                class="option"
                :value="`${group} ${index}`"
                @select.prevent="choose(entry)"
              >
                <component :is="entry.icon" :size="15" class="muted" aria-hidden="true" />
                <span class="title truncate">{{ entry.title }}</span>
                <span class="grow truncate help">{{ entry.detail }}</span>
                <KeyCaps v-if="entry.keys" :keys="entry.keys" />
              </ListboxItem>
            </ListboxGroup>
          </ListboxContent>
        </ListboxRoot>
        <div class="legend row help">
          <KeyCaps keys="Up+Down" />Move<KeyCaps keys="Enter" />Choose<KeyCaps keys="Esc" />Close
          <span class="visually-hidden" aria-live="polite">{{ countInWords(shown.length, 'result') }}</span>
        </div>
      </DialogContent>
    </DialogPortal>
  </DialogRoot>
</template>

<style>
/* Not scoped: reka-ui's parts do not all carry the scope. */
.palette {
  width: 620px;
  overflow: hidden;

  .box {
    display: flex;
    flex-direction: column;
    min-height: 0;
  }
  .search {
    flex: none;
    gap: 10px;
    padding: 0 var(--space-4);
    border-bottom: 1px solid var(--line);
  }
  input {
    height: 50px;
    outline: none;
    font-size: var(--text-lg);
  }
  .list {
    max-height: max(420px, 50vh);
    padding: 0 var(--space-2) var(--space-2);
    overflow-y: auto;
    scroll-padding: 36px 0 var(--space-2);
  }
  .eyebrow {
    padding: var(--space-3) var(--space-2) var(--space-1);
  }
  .option {
    gap: 10px;
    min-height: 32px;
    border-radius: var(--radius);
  }
  .option[data-highlighted] svg {
    color: var(--accent);
  }
  .legend {
    flex: none;
    gap: 6px;
    padding: var(--space-2) var(--space-4);
    border-top: 1px solid var(--line);
  }
  .legend .caps:not(:first-child) {
    margin-left: var(--space-3);
  }
}
</style>
