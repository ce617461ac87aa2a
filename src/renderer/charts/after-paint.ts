import { shallowRef, watch, type Ref } from 'vue';

/** Follows plain data one painted frame later, and only if they differ, so that a chart never holds up the figures. */
export function useAfterPaint<Data>(source: Ref<Data>) {
  const drawn = shallowRef<Data>();
  const behind = shallowRef(true);
  watch(
    () => JSON.stringify(source.value),
    (_now, _before, onCleanup) => {
      behind.value = true;
      let timer: ReturnType<typeof setTimeout> | undefined;
      const catchUp = () => ([drawn.value, behind.value] = [source.value, false]);
      // A timer that is set in a frame's callback runs once that frame is painted.
      const frame = requestAnimationFrame(() => (timer = setTimeout(catchUp)));
      onCleanup(() => {
        cancelAnimationFrame(frame);
        clearTimeout(timer);
      });
    },
    { immediate: true },
  );
  return { drawn, behind };
}
