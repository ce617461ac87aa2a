import { toProblem, type Problem } from '@shared/errors';
import { ref, shallowRef, watch, type WatchSource } from 'vue';

/** Loads again whenever `source` changes. Only the newest answer counts, and the last one stays until then. */
export function useLatest<Key, Value>(
  source: WatchSource<Key>,
  load: (key: Key) => Promise<Value>,
  delay = 0,
) {
  const value = shallowRef<Value | null>(null);
  const problem = shallowRef<Problem | null>(null);
  const loading = ref(true);

  watch(
    source,
    (key, previous, onCleanup) => {
      let current = true;
      loading.value = true;
      const timer = setTimeout(
        async () => {
          const outcome = await load(key).then(
            (loaded) => ({ loaded, failure: null }),
            (error: unknown) => ({ loaded: null, failure: toProblem(error) }),
          );
          if (!current) return;
          value.value = outcome.loaded;
          problem.value = outcome.failure;
          loading.value = false;
        },
        previous === undefined ? 0 : delay,
      );
      onCleanup(() => {
        current = false;
        clearTimeout(timer);
      });
    },
    { immediate: true },
  );

  return { value, problem, loading };
}
