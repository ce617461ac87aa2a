<script setup lang="ts">
import { Check, ChevronDown, Search } from '@lucide/vue';
import { useData } from '@renderer/stores/data';
import type { VariableInfo } from '@shared/data';
import {
  ListboxContent,
  ListboxFilter,
  ListboxItem,
  ListboxRoot,
  PopoverContent,
  PopoverPortal,
  PopoverRoot,
  PopoverTrigger,
} from 'reka-ui';
import { computed, ref, watch } from 'vue';
import { useField } from './field';
import TypeIcon from './TypeIcon.vue';
import { searchVariables } from './variable-search';

const MAX_LISTED = 200;

defineOptions({ inheritAttrs: false });
const {
  filter = () => true,
  placeholder = 'Choose a variable…',
  names = undefined,
  keepOpen,
} = defineProps<{
  filter?: (variable: VariableInfo) => boolean;
  /** Offered in place of the data's variables, as for the columns of an attached file. */
  names?: string[];
  placeholder?: string;
  /** Stays open after a pick, for adding several variables in a row. */
  keepOpen?: boolean;
}>();
const emit = defineEmits<{ pick: [name: string] }>();
const model = defineModel<string>();
const field = useField();
const data = useData();

const open = ref(false);
const query = ref('');
const offered = computed<(Partial<VariableInfo> & { name: string })[]>(
  () => names?.map((name) => ({ name })) ?? data.variables.filter(filter),
);
const matches = computed(() => searchVariables(offered.value, query.value));
watch(open, () => (query.value = ''));

function pick(name: unknown): void {
  if (typeof name !== 'string') return;
  model.value = name;
  emit('pick', name);
  query.value = '';
  open.value = keepOpen;
}
</script>

<template>
  <PopoverRoot v-model:open="open">
    <PopoverTrigger as-child>
      <!-- The slot replaces the select-like trigger by any one button. -->
      <slot>
        <button type="button" class="control" v-bind="{ ...field, ...$attrs }">
          <span class="grow truncate" :class="{ muted: !model }">{{ model ?? placeholder }}</span>
          <ChevronDown :size="14" class="muted" />
        </button>
      </slot>
    </PopoverTrigger>
    <PopoverPortal>
      <PopoverContent
        class="floating"
        align="start"
        :side-offset="4"
        :collision-padding="8"
        aria-label="Choose a variable"
      >
        <ListboxRoot class="picker" :model-value="null" highlight-on-hover @update:model-value="pick">
          <div class="search row">
            <Search :size="14" class="muted" />
            <ListboxFilter
              v-model="query"
              class="grow"
              placeholder="Search variables"
              aria-label="Search variables"
              auto-focus
            />
          </div>
          <ListboxContent v-if="matches.length" class="option-list" aria-label="Variables">
            <ListboxItem
              v-for="variable in matches.slice(0, MAX_LISTED)"
              :key="variable.name"
              class="option"
              :value="variable.name"
              :aria-label="variable.name"
            >
              <TypeIcon v-if="variable.type" :type="variable.type" :computed="variable.computed" />
              <span class="name truncate">{{ variable.name }}</span>
              <span class="grow truncate help">{{ variable.label }}</span>
              <Check v-if="!$slots.default && variable.name === model" :size="14" />
            </ListboxItem>
          </ListboxContent>
          <p v-else class="help footnote">No variable matches.</p>
          <p v-if="matches.length > MAX_LISTED" class="help footnote">
            Type to search {{ matches.length - MAX_LISTED }} more.
          </p>
        </ListboxRoot>
      </PopoverContent>
    </PopoverPortal>
  </PopoverRoot>
</template>

<style scoped>
.picker {
  width: 320px;
}
.search {
  height: 36px;
  padding: 0 var(--space-3);
  border-bottom: 1px solid var(--line);
}
.search input {
  outline: none;
}
.picker :deep(.option-list) {
  max-height: min(288px, calc(var(--reka-popper-available-height) - 72px));
}
.name {
  max-width: 70%;
}
.footnote {
  padding: var(--space-2) var(--space-3);
}
</style>
