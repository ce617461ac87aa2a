<script setup lang="ts">
import { useData } from '@renderer/stores/data';
import type { Problem } from '@shared/errors';
import { PopoverAnchor, PopoverContent, PopoverPortal, PopoverRoot } from 'reka-ui';
import { computed, nextTick, ref, useId, useTemplateRef, watch } from 'vue';
import { completionsFor, nameBefore, type Completion, type FunctionHelp } from './completion';
import { useField } from './field';
import TypeIcon from './TypeIcon.vue';

defineOptions({ inheritAttrs: false });
const {
  error = null,
  functions = undefined,
  plain,
} = defineProps<{
  /** Shown below, and marked in the text at its position. */
  error?: Problem | null;
  /** What to offer beside variables; the expression language's functions unless given. */
  functions?: readonly FunctionHelp[];
  /** Offers nothing, for text that does not name variables. */
  plain?: boolean;
}>();
/** `commit` is Enter or leaving the field; `submit` is Enter alone. */
const emit = defineEmits<{ commit: [text: string]; submit: [] }>();
const model = defineModel<string>({ required: true });
const field = useField();
const data = useData();
const id = useId();
const input = useTemplateRef('input');

const typed = ref('');
const active = ref(0);
const offers = computed(() =>
  typed.value && !plain ? completionsFor(typed.value, data.variables, functions) : [],
);

/** The text split around the token at fault. A fault at the end marks a blank. */
const marked = computed(() => {
  if (error?.position === undefined || offers.value.length) return null;
  const rest = model.value.slice(error.position);
  const token = /^(`[^`]*`|[\p{L}\p{N}_.]+|.)/u.exec(rest)?.[0] ?? ' ';
  return { before: model.value.slice(0, error.position), token, after: rest.slice(token.length) };
});

const marks = useTemplateRef('marks');
function followScroll(): void {
  if (marks.value && input.value) marks.value.scrollTop = input.value.scrollTop;
}
watch(marked, followScroll, { flush: 'post' });

function onInput(): void {
  if (!input.value) return;
  model.value = input.value.value.replaceAll('\n', ' ');
  typed.value = nameBefore(input.value.value, input.value.selectionStart);
  active.value = 0;
}

async function accept({ inserted }: Completion): Promise<void> {
  const caret = input.value?.selectionStart ?? model.value.length;
  const head = model.value.slice(0, caret - typed.value.length) + inserted;
  model.value = head + model.value.slice(caret);
  typed.value = '';
  await nextTick();
  input.value?.setSelectionRange(head.length, head.length);
}

function onKeydown(event: KeyboardEvent): void {
  if (event.isComposing) return;
  const count = offers.value.length;
  if (count && event.key === 'ArrowDown') active.value = (active.value + 1) % count;
  else if (count && event.key === 'ArrowUp') active.value = (active.value + count - 1) % count;
  else if (count && (event.key === 'Enter' || event.key === 'Tab')) void accept(offers.value[active.value]);
  else if (count && event.key === 'Escape') typed.value = '';
  else if (event.key === 'Enter') {
    emit('commit', model.value);
    emit('submit');
  } else {
    if (['ArrowLeft', 'ArrowRight', 'Home', 'End'].includes(event.key)) typed.value = '';
    return;
  }
  event.preventDefault();
  event.stopPropagation();
}

function onBlur(): void {
  typed.value = '';
  emit('commit', model.value);
}

function focusEnd(): void {
  input.value?.focus();
  input.value?.setSelectionRange(model.value.length, model.value.length);
}

defineExpose({ focusEnd });
</script>

<template>
  <div class="expression" :class="$attrs.class">
    <PopoverRoot :open="offers.length > 0">
      <PopoverAnchor class="editor">
        <textarea
          ref="input"
          class="control mono"
          rows="1"
          spellcheck="false"
          autocomplete="off"
          aria-autocomplete="list"
          :value="model"
          v-bind="{
            ...field,
            ...$attrs,
            class: undefined,
            ...(error && { 'aria-invalid': true, 'aria-describedby': `${id}-error` }),
          }"
          :aria-controls="offers.length ? id : undefined"
          :aria-activedescendant="offers.length ? `${id}-${active}` : undefined"
          @input="onInput"
          @keydown="onKeydown"
          @pointerdown="typed = ''"
          @blur="onBlur"
          @scroll="followScroll"
        />
        <div v-if="marked" ref="marks" class="marks mono" aria-hidden="true">
          <span v-text="marked.before" /><mark v-text="marked.token" /><span v-text="marked.after" />
        </div>
      </PopoverAnchor>
      <PopoverPortal>
        <PopoverContent
          class="floating option-list"
          align="start"
          :side-offset="4"
          aria-label="Completions"
          @open-auto-focus.prevent
          @close-auto-focus.prevent
          @mousedown.prevent
        >
          <ul :id role="listbox" aria-label="Completions">
            <li
              v-for="(offer, index) in offers"
              :id="`${id}-${index}`"
              :key="offer.inserted"
              class="option"
              role="option"
              :aria-selected="index === active"
              :data-highlighted="index === active ? '' : undefined"
              @pointermove="active = index"
              @click="accept(offer)"
            >
              <TypeIcon
                :type="offer.variable?.type ?? 'number'"
                :computed="offer.variable?.computed ?? true"
              />
              <code>{{ offer.shown }}</code>
              <span class="grow truncate help">{{ offer.label }}</span>
            </li>
          </ul>
        </PopoverContent>
      </PopoverPortal>
    </PopoverRoot>
    <p v-if="error" :id="`${id}-error`" class="error" role="alert">{{ error.message }}</p>
  </div>
</template>

<style scoped>
.expression {
  min-width: 0;
}
.editor {
  position: relative;
}
textarea.control,
.marks {
  padding: 5px 9px;
  line-height: 18px;
  white-space: pre-wrap;
  overflow-wrap: anywhere;
  /* Both wrap alike, with or without a scroll bar. */
  scrollbar-gutter: stable;
}
textarea.control {
  display: block;
  max-height: calc(var(--most-lines, 8) * 1lh + 12px);
  overflow: hidden auto;
  scroll-padding-block: 5px;
}
/* An invisible copy of the text lies over it and carries the mark. */
.marks {
  position: absolute;
  inset: 1px;
  overflow: hidden;
  color: transparent;
  pointer-events: none;
}
mark {
  border-radius: 2px;
  background: color-mix(in srgb, var(--danger) 18%, transparent);
  box-shadow: 0 2px var(--danger);
  color: transparent;
}
code {
  white-space: nowrap;
}
.error {
  margin-top: 5px;
  color: var(--danger);
  font-size: var(--text-sm);
  overflow-wrap: anywhere;
}
</style>
