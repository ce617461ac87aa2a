import { toProblem, type Problem } from '@shared/errors';
import { ref, shallowRef, watch, type WatchSource } from 'vue';

/**
 * Loads again whenever `source` changes. Only the newest answer counts, and the last one stays until then.
 * Pass the signal on to the call: a browser allows six connections, and calls that wait would use them up.
 */
export function useLatest<Key, Value>(
  source: WatchSource<Key>,
  load: (key: Key, signal: AbortSignal) => Promise<Value>,
  delay = 0,
) {
  const value = shallowRef<Value | null>(null);
  const problem = shallowRef<Problem | null>(null);
  const loading = ref(true);

  async function refresh(key: Key, signal: AbortSignal): Promise<void> {
    const outcome = await load(key, signal).then(
      (loaded) => ({ loaded, failure: null }),
      (error: unknown) => ({ loaded: null, failure: toProblem(error) }),
    );
    if (signal.aborted) return;
    value.value = outcome.loaded;
    problem.value = outcome.failure;
    loading.value = false;
  }

  watch(
    source,
    (key, previous, onCleanup) => {
      const overtaken = new AbortController();
      loading.value = true;
      const timer = setTimeout(() => void refresh(key, overtaken.signal), previous === undefined ? 0 : delay);
      onCleanup(() => {
        overtaken.abort();
        clearTimeout(timer);
      });
    },
    { immediate: true },
  );

  return { value, problem, loading };
}
