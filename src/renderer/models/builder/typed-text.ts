import type { Problem } from '@shared/errors';
import { useTimeoutFn } from '@vueuse/core';
import { onBeforeUnmount, ref, shallowRef, watch } from 'vue';

const PAUSE_MS = 700;

interface TypedText {
  saved: () => string;
  check: (text: string) => Problem | null | Promise<Problem | null>;
  save: (text: string) => void;
  /** What else the check depends on. */
  context: () => unknown;
}

/**
 * A field whose text is saved at a pause in typing if it is sound, so that results follow, and on Enter or
 * leaving in any case, so that nothing typed is lost.
 */
export function useTypedText({ saved, check, save, context }: TypedText) {
  const text = ref(saved());
  const problem = shallowRef<Problem | null>(null);

  /** Whether the text is sound, and still the one in the field. */
  async function judge(): Promise<boolean> {
    const judged = text.value;
    const found = await check(judged);
    if (judged !== text.value) return false;
    problem.value = found;
    return found === null;
  }

  function saveIfChanged(): void {
    if (text.value.trim() !== saved().trim()) save(text.value.trim());
  }

  function commit(): void {
    pause.stop();
    saveIfChanged();
    void judge();
  }

  const pause = useTimeoutFn(async () => (await judge()) && commit(), PAUSE_MS, { immediate: false });

  function type(typed: string): void {
    text.value = typed;
    problem.value = null;
    pause.start();
  }

  watch(saved, (next) => {
    if (next.trim() === text.value.trim()) return;
    pause.stop();
    text.value = next;
    problem.value = null;
    void judge();
  });
  watch(context, judge, { immediate: true });
  // A shortcut can leave the screen without the field losing focus first.
  onBeforeUnmount(saveIfChanged);

  return { text, problem, type, commit };
}
